"""Letter case that maps one character to one character, as Go, Pascal, Tcl and .NET do and Python does not."""


def upper(text: str) -> str:
    result = text.upper()
    if len(result) == len(text):
        return result
    return "".join([next((c for c in (letter.upper(), letter.title()) if len(c) == 1), letter) for letter in text])


def lower(text: str) -> str:
    # Python would choose the final form of sigma by its place in the word.
    return text.lower() if text.isascii() else "".join([letter.lower()[0] for letter in text])


def title(text: str) -> str:
    """Every letter in its title case."""
    return "".join([mapped if len(mapped := letter.title()) == 1 else letter for letter in text])
