"""Plays sounds."""

import io
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import pygame

from quintet.builtins.bazzbasic.media.assets import unusable
from quintet.builtins.bazzbasic.sdl import setting
from quintet.errors import RunError

_CHANNELS = 16
_STANDARD_ERROR = 2


class Mixer:
    def __init__(self) -> None:
        self.sounds: dict[str, pygame.mixer.Sound] = {}
        with suppress(pygame.error), _drivers_silenced(), setting(SDL_NO_SIGNAL_HANDLERS="1"):
            pygame.mixer.init()
            pygame.mixer.set_num_channels(_CHANNELS)
        self.has_device = pygame.mixer.get_init() is not None

    def load(self, data: bytes, path: str) -> str:
        name = str(uuid.uuid4())
        try:
            with _drivers_silenced():
                self.sounds[name] = pygame.mixer.Sound(file=io.BytesIO(data))
        except pygame.error:
            raise unusable("sound", path, "it is damaged, or not a sound") from None
        return name

    def play(self, name: str, *, repeats: bool) -> None:
        self.stop(name)
        if self.sounds[name].play(loops=-1 if repeats else 0) is None:
            raise RunError(f"{_CHANNELS} sounds are playing, and no more can", hint="stop one with SOUNDSTOP")

    def is_playing(self, name: str) -> bool:
        return name in self.sounds and self.sounds[name].get_num_channels() > 0

    def stop(self, name: str) -> None:
        if name in self.sounds:
            self.sounds[name].stop()

    def stop_all(self) -> None:
        for sound in self.sounds.values():
            sound.stop()


@contextmanager
def _drivers_silenced() -> Iterator[None]:
    """ALSA and the decoders write their complaints straight to the process's standard error."""
    kept = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(kept, _STANDARD_ERROR)
        os.close(kept)
