import pytest

from support import shown, workspace


@pytest.fixture
def screen():
    """A session after SCREEN 13, with no display."""
    space = workspace("bazzbasic")
    shown(space, "SCREEN 13")
    yield space
    space.engine.close()


@pytest.fixture
def window(monkeypatch):
    """The same, with a window of SDL's dummy driver that is taken for a real one."""
    monkeypatch.setattr("quintet.builtins.bazzbasic.sdl.video.has_display", lambda: True)
    space = workspace("bazzbasic")
    shown(space, "SCREEN 13")
    yield space
    space.engine.close()
