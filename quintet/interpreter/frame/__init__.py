"""What a language implements, and how the rest of Quintet finds and runs one."""
