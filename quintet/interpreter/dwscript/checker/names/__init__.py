"""What a name means: in a scope, after a dot, or in the library."""
