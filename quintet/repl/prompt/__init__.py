"""The line editor. Nothing else in `repl` imports prompt_toolkit, so another front end can share the rest."""
