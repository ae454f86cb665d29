"""The index of BazzBasic's builtins."""

from quintet.builtins.bazzbasic import (
    arrays,
    console,
    constants,
    files,
    json_arrays,
    maths,
    names,
    network,
    strings,
    system,
)
from quintet.builtins.registry.declarations import by_name

TOPICS = (
    strings.topic,
    names.topic,
    maths.topic,
    maths.trigonometry,
    arrays.topic,
    json_arrays.topic,
    files.topic,
    console.topic,
    system.topic,
    network.topic,
    constants.general,
    constants.keys,
)
BUILTINS = by_name(TOPICS)

_UNSUPPORTED = {
    "graphics": """CIRCLE DRAWSHAPE DRAWSTRING FULLSCREEN HIDESHAPE KEYDOWN LOADFONT LOADIMAGE LOADSHAPE LOADSHEET
        MOVESHAPE PAINT POINT PSET REMOVESHAPE RGB ROTATESHAPE SCALESHAPE SCREEN SCREENLOCK SHOWSHAPE VSYNC""",
    "sound": "LOADSOUND SOUNDONCE SOUNDONCEWAIT SOUNDREPEAT SOUNDSTOP SOUNDSTOPALL",
    "the mouse": "MOUSEB MOUSEHIDE MOUSELEFT MOUSEMIDDLE MOUSERIGHT MOUSESHOW MOUSEX MOUSEY",
    "a gamepad": "GAMEPADS PADAXIS PADBUTTON PADNAME PADRUMBLE",
}
# Each keyword that Quintet recognises only to refuse, with what it would need.
UNSUPPORTED = {word: need for need, words in _UNSUPPORTED.items() for word in words.split()}
