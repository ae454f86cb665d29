"""What is known while an entry is checked: symbols, scopes, and the values of constants."""
