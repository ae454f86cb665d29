"""Game controllers. Each keeps its number while it is connected, and a missing one reads as untouched."""

import math
import time

import pygame
from pygame._sdl2 import controller

from quintet.builtins.bazzbasic.sdl import video  # noqa: F401 (it starts the events that pads report through)
from quintet.builtins.bazzbasic.values import to_units

_MAX_PADS = 8
_SEARCH_INTERVAL = 0.25  # seconds
_FULL_TRAVEL = 32767
_DEAD_ZONE = 0.15
_LONGEST_RUMBLE = 65535  # milliseconds
_REPORTS = (
    *range(pygame.JOYAXISMOTION, pygame.JOYDEVICEREMOVED + 1),
    *range(pygame.CONTROLLERAXISMOTION, pygame.CONTROLLERDEVICEREMAPPED + 1),
)


class Pads:
    def __init__(self) -> None:
        controller.init()
        self.connected: dict[int, controller.Controller] = {}
        self._next_search = 0.0

    def refresh(self) -> None:
        pygame.event.clear(_REPORTS)  # which also brings the pads' state up to date
        if time.monotonic() >= self._next_search:
            self._next_search = time.monotonic() + _SEARCH_INTERVAL
            self._search()

    def _search(self) -> None:
        self.connected = {number: pad for number, pad in self.connected.items() if pad.attached()}
        known = {pad.as_joystick().get_instance_id() for pad in self.connected.values()}
        free = [number for number in range(_MAX_PADS) if number not in self.connected]
        for device in filter(controller.is_controller, range(controller.get_count())):
            try:
                pad = controller.Controller(device)
            except pygame.error:  # it has just been unplugged, or belongs to another user
                continue
            if free and pad.as_joystick().get_instance_id() not in known:
                self.connected[free.pop(0)] = pad

    def name(self, number: int) -> str:
        return to_units(self.connected[number].name or "") if number in self.connected else ""

    def is_down(self, number: int, button: int) -> bool:
        return number in self.connected and bool(self.connected[number].get_button(button))

    def position(self, number: int, axis: int) -> float:
        travel = self.connected[number].get_axis(axis) / _FULL_TRAVEL if number in self.connected else 0.0
        if abs(travel) <= _DEAD_ZONE:
            return 0.0
        return math.copysign((min(abs(travel), 1) - _DEAD_ZONE) / (1 - _DEAD_ZONE), travel)

    def rumble(self, number: int, strength: float, milliseconds: int) -> None:
        if number in self.connected:
            strength = min(1, max(0, strength)) if milliseconds > 0 else 0
            self.connected[number].rumble(strength, strength, min(max(milliseconds, 1), _LONGEST_RUMBLE))
