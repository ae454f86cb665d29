import os

import pytest
from hypothesis import HealthCheck, settings

from support.terminal import Terminal

os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")  # no test opens a window or makes a noise

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=2_000)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, folder in (("XDG_CONFIG_HOME", "config"), ("XDG_DATA_HOME", "data")):
        monkeypatch.setenv(name, str(tmp_path / folder))


@pytest.fixture
def start(tmp_path):
    """Starts `quintet` with the given arguments in a terminal of its own, with `tmp_path` as its home."""
    started = []

    def start(*arguments, prompt=True, **options):
        started.append(Terminal(tmp_path, *arguments, **options))
        if prompt:
            started[-1].ready()
        return started[-1]

    yield start
    for terminal in started:
        terminal.close()
