"""What the builtins know about the program that is running. Reach it through `Host.state`."""

import time


class Running:
    def __init__(self) -> None:
        self.started = time.monotonic()
        self.folder = ""
        self.reads_past_the_end = 0  # of the input, in this entry
        self.checks_requests = False  # it reads HTTPERROR, so a failed request need not stop it
        self.request_failure = ""
