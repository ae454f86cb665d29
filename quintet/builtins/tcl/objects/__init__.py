"""TclOO: its objects and classes, how a call finds its methods, and the commands that define and describe them."""
