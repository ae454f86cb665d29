"""What makes a snippet look like Bhasa: its words outside strings and comments."""

from quintet.interpreter.frame.detection import Clue

_CODE = r"""^(?:(?!//)[^"'#\n])*?"""  # a line up to its first string or comment

CLUES = (
    Clue(_CODE + r"(?:ধরি|ফেরত|শ্রেণী|অন্তর্ভুক্ত) ", 12),
    Clue(_CODE + r"[\u0980-\u09e5]\s?\(", 12),
    Clue(_CODE + r"[০-৯]", 3),
)
