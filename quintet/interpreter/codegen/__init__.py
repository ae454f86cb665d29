"""What the compilers share: analyses, emitters of Python syntax trees, and the linker that loads them."""
