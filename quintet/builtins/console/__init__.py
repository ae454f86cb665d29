"""The console layer, through which all text reaches the user."""
