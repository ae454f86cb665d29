"""INPUT in the window."""

from quintet.builtins.bazzbasic.media.stage import Stage

_CURSOR = "_"
_ENTER, _BACKSPACE, _ESCAPE = "\r", "\b", "\x1b"


def edit_line(stage: Stage, prompt: str) -> str:
    display, line = stage.screen("INPUT"), ""
    typed = display.controls.typed
    stage.grid.write(prompt, stage.pen, stage.paper)
    while True:
        stage.grid.write(line + _CURSOR, stage.pen, stage.paper)
        display.wait_until(lambda: typed)
        stage.grid.erase(len(line + _CURSOR), stage.paper)
        key = typed.popleft()
        if key == _ENTER:
            break
        line = {_BACKSPACE: line[:-1], _ESCAPE: ""}.get(key, line + key)
    display.controls.latest = 0  # Enter has been used
    stage.write(line + "\n")
    return line
