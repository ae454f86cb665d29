"""Plays sounds."""

import io
import uuid
from contextlib import suppress

import pygame

from quintet.builtins.bazzbasic.media.assets import unusable
from quintet.builtins.bazzbasic.sdl import drivers_silenced, setting
from quintet.errors import RunError

_CHANNELS = 16


class Mixer:
    def __init__(self) -> None:
        self.sounds: dict[str, pygame.mixer.Sound] = {}
        with suppress(pygame.error), drivers_silenced(), setting(SDL_NO_SIGNAL_HANDLERS="1"):
            pygame.mixer.init()
            pygame.mixer.set_num_channels(_CHANNELS)
        self.has_device = pygame.mixer.get_init() is not None

    def load(self, data: bytes, path: str) -> str:
        name = str(uuid.uuid4())
        try:
            with drivers_silenced():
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
