"""The Jupyter kernel: a second front end on the REPL's workspace."""
