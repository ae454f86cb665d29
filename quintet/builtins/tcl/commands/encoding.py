"""The `encoding` command."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.encodings import ENCODINGS, LENIENT, PROFILES, as_bytes, codec, encoded, from_bytes
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, options_of, text

ENCODING = Commands("Bytes", prefix="encoding ", summary="Converts between text and bytes.")


def _request(action: str, words: Sequence[Value]) -> tuple[str, str]:
    """The encoding and the profile."""
    if len(words) == 3:
        raise wrong_args(f"encoding {action} ?-profile profile? ?encoding? data")
    profile = options_of(words[:-2], ("-profile",)).get("-profile", "strict")
    return text(words[-2]) if words[1:] else "utf-8", choose(profile, PROFILES, "profile")


@ENCODING.command(
    "convertto ?-profile profile? ?encoding? data",
    "Text as bytes.",
    "binary encode hex [encoding convertto utf-8 é]",
    "c3a9",
)
def convertto(*words: Value) -> str:
    return from_bytes(encoded(text(words[-1]), *_request("convertto", words)))


@ENCODING.command(
    "convertfrom ?-profile profile? ?encoding? data", "Bytes as text.", r"encoding convertfrom utf-8 \xc3\xa9", "é"
)
def convertfrom(*words: Value) -> str:
    encoding, profile = _request("convertfrom", words)
    try:
        return as_bytes(words[-1]).decode(codec(encoding), LENIENT if profile == "tcl8" else profile)
    except UnicodeDecodeError as error:
        message = f"unexpected byte sequence starting at index {error.start}"
        raise TclError(message, "TCL ENCODING ILLEGALSEQUENCE") from None


@ENCODING.command("dirs ?dirList?", "The folders of encoding files, of which none are needed.", "encoding dirs", "")
def dirs(folders: Value = "") -> Value:
    return folders


@ENCODING.command("profiles", "The ways to treat what cannot be converted.", "encoding profiles", "replace strict tcl8")
def profiles() -> list[str]:
    return list(PROFILES)


@ENCODING.command("names", "The encodings that are known.", "expr {{ascii} in [encoding names]}", "1")
def names_() -> list[str]:
    return list(ENCODINGS)


@ENCODING.command("system ?encoding?", "The default encoding, which is always utf-8.", "encoding system", "utf-8")
def system(name: Value | None = None) -> str:
    if name is not None and name != "utf-8":
        raise TclError("the system encoding cannot be changed from utf-8")
    return "utf-8" if name is None else ""
