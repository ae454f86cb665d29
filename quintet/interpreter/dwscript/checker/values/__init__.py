"""What can be done with a checked value: convert it, store it, pass it, or apply an operator to it."""
