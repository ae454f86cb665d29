"""The options of `fconfigure`."""

from quintet.builtins.tcl.channels.channel import BOTH, Channel
from quintet.builtins.tcl.channels.drivers import Driver
from quintet.builtins.tcl.runtime.encodings import PROFILES
from quintet.builtins.tcl.runtime.events import WRITABLE
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, alternatives, as_list, choose, integer, text, texts, truth

OPTIONS = ("-blocking", "-buffering", "-buffersize", "-encoding", "-eofchar", "-translation")
_TRANSLATIONS = ("auto", "binary", "cr", "lf", "crlf", "platform")


def _by_direction(channel: Channel, reading: str, writing: str) -> Value:
    if channel.directions == BOTH:
        return [reading, writing]
    return writing if channel.directions == WRITABLE else reading


def common_settings(channel: Channel) -> dict[str, Value]:
    return {
        "-blocking": int(channel.blocking),
        "-buffering": channel.buffering,
        "-buffersize": channel.buffer_size,
        "-encoding": channel.encoding,
        "-eofchar": _by_direction(channel, channel.reader.end_mark, channel.end_mark),
        "-translation": _by_direction(channel, channel.reader.translation, channel.line_end),
    }


def _full_name(word: str) -> str:
    matches = [name for name in OPTIONS if name.startswith(word)]
    return matches[0] if len(matches) == 1 else word


def _unknown(channel: Channel, word: str) -> TclError:
    return TclError(f'bad option "{word}": should be one of {alternatives([*OPTIONS, *channel.driver.options()])}')


def setting(channel: Channel, word: str) -> Value:
    value = (common_settings(channel) | {"-profile": channel.profile}).get(_full_name(word))
    if value is None and (value := channel.driver.option(word)) is None:
        raise _unknown(channel, word)
    return value


def _pair(option: str, value: Value) -> tuple[str, str]:
    """What is meant for reading, and what for writing."""
    words = texts(as_list(value)) or [""]
    if len(words) > 2:
        raise TclError(f"bad value for {option}: must be a one or two element list")
    return words[0], words[-1]


def configure_channel(channel: Channel, word: str, value: Value) -> None:
    match _full_name(word):
        case "-blocking":
            channel.set_blocking(truth(value))
        case "-buffering":
            matches = [name for name in ("full", "line", "none") if name.startswith(text(value) or "?")]
            if not matches:
                raise TclError("bad value for -buffering: must be one of full, line, or none")
            channel.buffering = matches[0]
        case "-buffersize":
            channel.buffer_size = min(max(integer(value), 1), 1 << 20)
        case "-encoding":
            channel.reader.configure(text(value) or "binary", channel.reader.translation)
            channel.encoding = channel.reader.encoding
        case "-eofchar":
            reading, channel.end_mark = _pair("-eofchar", value)
            channel.reader.set_end_mark(reading)
        case "-profile":
            channel.profile = choose(value, PROFILES, "profile")
        case "-translation":
            _translate(channel, *_pair("-translation", value))
        case _:
            if not channel.driver.configure(word, value):
                raise _unknown(channel, word)


def _translate(channel: Channel, reading: str, writing: str) -> None:
    if not {reading, writing} <= {*_TRANSLATIONS, ""}:
        raise TclError(f"bad value for -translation: must be one of {alternatives(_TRANSLATIONS)}")
    if "binary" in (reading, writing):
        configure_channel(channel, "-encoding", "binary")
        configure_channel(channel, "-eofchar", "")
    meanings = {"binary": "lf", "platform": Driver.line_end}
    if reading:
        channel.reader.configure(channel.reader.encoding, meanings.get(reading, reading))
    if writing:
        channel.line_end = channel.driver.line_end if writing == "auto" else meanings.get(writing, writing)
