"""DWScript's types, values and libraries."""
