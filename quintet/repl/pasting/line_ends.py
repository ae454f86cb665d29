"""The line ends that terminals put in a paste."""

import re

from quintet.builtins.common.files import unify_line_ends


def with_plain_line_ends(text: str) -> str:
    return unify_line_ends(text.replace("\r\r", "\r") if has_doubled_returns(text) else text.replace("\r\r\n", "\n"))


def has_doubled_returns(text: str) -> bool:
    """tmux pastes each LF as a CR, so a CRLF arrives as two. A lone pair is more likely a blank line."""
    if "\r\r" not in text or "\n" in text or "\r" in text.replace("\r\r", ""):
        return False
    return "\\\r" in text or len(re.findall("\r+", text)) > 1
