"""Channels: buffered text over a driver of bytes, which is a file, a pipeline, a socket or a script."""
