"""What Tcl's commands are built on: values, variables, namespaces, frames and the ways in which a script ends."""
