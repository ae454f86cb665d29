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
    xml_arrays,
)
from quintet.builtins.bazzbasic.media import controls, drawing, screen, shapes, sounds
from quintet.builtins.registry.declarations import by_name

TOPICS = (
    strings.topic,
    names.topic,
    maths.topic,
    maths.trigonometry,
    arrays.topic,
    json_arrays.topic,
    xml_arrays.topic,
    files.topic,
    console.topic,
    system.topic,
    network.topic,
    screen.topic,
    drawing.topic,
    shapes.topic,
    controls.topic,
    controls.gamepads,
    sounds.topic,
    constants.general,
    constants.keys,
    constants.later,
)
BUILTINS = by_name(TOPICS)
