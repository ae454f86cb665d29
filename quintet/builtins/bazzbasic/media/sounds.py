"""Sounds, which a program knows by their ids. They need no screen."""

from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.media.assets import read_asset
from quintet.builtins.bazzbasic.media.stage import Stage, StageTopic
from quintet.builtins.bazzbasic.system import pause
from quintet.errors import RunError

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.sdl.mixer import Mixer

_NO_AUDIO = "no_audio"
_WAIT_STEP = 0.01  # seconds

topic = StageTopic("Sound")


@topic(
    "LOADSOUND(path: string) -> string",
    "Loads a WAV, MP3, OGG or FLAC file, and gives its id. Load a file twice for it to overlap itself.",
    'IF FILEEXISTS("jump.wav") THEN LET JUMP# = LOADSOUND("jump.wav")',
    "",
    effect="files",
    contextual=True,
)
def load(stage: Stage, path: str) -> str:
    if stage.mixer is None:
        from quintet.builtins.bazzbasic.sdl.mixer import Mixer

        stage.mixer = Mixer()
        if not stage.mixer.has_device:
            stage.host.console.notice("There is no audio device, so sounds will not play.")
    if not stage.mixer.has_device:
        return _NO_AUDIO
    return stage.mixer.load(read_asset(stage.host, path, "sound"), path)


def _play(stage: Stage, name: str, *, repeats: bool) -> "Mixer":
    mixer = stage.mixer
    if mixer is None or (mixer.has_device and name not in mixer.sounds):
        raise RunError(f"no sound has the id '{name[:60]}'", hint="an id comes from LOADSOUND")
    if mixer.has_device:
        mixer.play(name, repeats=repeats)
    return mixer


@topic(
    "SOUNDONCE(id: string)",
    "Plays a sound from its start, while the program goes on.",
    'IF FILEEXISTS("jump.wav") THEN SOUNDONCE(LOADSOUND("jump.wav"))',
    "",
    contextual=True,
    aliases=("PLAYSOUND",),
)
def play_once(stage: Stage, name: str) -> None:
    _play(stage, name, repeats=False)


@topic(
    "SOUNDONCEWAIT(id: string)",
    "Plays a sound, and waits for its end.",
    'IF FILEEXISTS("intro.wav") THEN SOUNDONCEWAIT(LOADSOUND("intro.wav"))',
    "",
    contextual=True,
)
def play_and_wait(stage: Stage, name: str) -> None:
    mixer = _play(stage, name, repeats=False)
    while mixer.is_playing(name):
        pause(stage.host, _WAIT_STEP)


@topic(
    "SOUNDREPEAT(id: string)",
    "Plays a sound again and again, until it is stopped.",
    'IF FILEEXISTS("rain.wav") THEN SOUNDREPEAT(LOADSOUND("rain.wav"))',
    "",
    contextual=True,
    aliases=("LOOPSOUND",),
)
def play_repeatedly(stage: Stage, name: str) -> None:
    _play(stage, name, repeats=True)


@topic(
    "SOUNDSTOP(id: string)",
    "Stops a sound, if it is playing.",
    "IF ISSET(RAIN#) THEN SOUNDSTOP(RAIN#)",
    "",
    contextual=True,
    aliases=("STOPSOUND",),
)
def stop(stage: Stage, name: str) -> None:
    if stage.mixer:
        stage.mixer.stop(name)


@topic("SOUNDSTOPALL()", "Stops every sound.", "SOUNDSTOPALL", "", contextual=True)
def stop_all(stage: Stage) -> None:
    if stage.mixer:
        stage.mixer.stop_all()
