"""The shell at the prompt: `!command`, and `cd`, `pwd` and `ls` on their own."""
