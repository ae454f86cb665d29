"""Writes docs/repl.svg from the screen of the real program."""

import tempfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import escape

from support.terminal import ENTER, TAB, Terminal

COLUMNS, ROWS = 96, 44
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 19, 14
BACKGROUND, FOREGROUND = "1c1c1c", "e4e4e4"
ANSWER = """Here is how to count words in Tcl:

```
foreach word {to be or not to be} { dict incr seen $word }
```
"""


def session(terminal: Terminal) -> None:
    terminal.ready()
    terminal.paste(ANSWER)
    terminal.see("dict incr")
    terminal.send(ENTER)
    terminal.ready()
    for entry in (":table seen", ":lang tengo", 'kind := "*.csv"', "!!find . -name {kind}", "len(_)", ":compare upper"):
        terminal.run(entry)
    terminal.send('text.pad_left("7", len(text.trim_' + TAB)
    terminal.see("trim_suffix")


def shapes(terminal: Terminal) -> Iterator[str]:
    for row in range(ROWS):
        cells = [(column, terminal.screen.buffer[row][column]) for column in range(COLUMNS)]
        for style, group in groupby(cells, lambda pair: pair[1]._replace(data="")):
            run = list(group)
            text = "".join(cell.data for _, cell in run).replace(" ", "\u00a0")  # SVG would drop spaces
            x, y, width = MARGIN + run[0][0] * CELL_WIDTH, MARGIN + row * CELL_HEIGHT, len(run) * CELL_WIDTH
            if style.bg != "default":
                yield f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{CELL_HEIGHT}" fill="#{style.bg}"/>'
            if text.strip():
                look = (
                    f'fill="#{FOREGROUND if style.fg == "default" else style.fg}"' + ' font-weight="bold"' * style.bold
                )
                yield f'<text x="{x:.1f}" y="{y + 14}" textLength="{width:.1f}" {look}>{escape(text)}</text>'


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        (Path(home) / "sales.csv").touch()
        terminal = Terminal(Path(home), "--theme", "dark", rows=ROWS, columns=COLUMNS, COLORTERM="truecolor")
        try:
            session(terminal)
        finally:
            terminal.close()
    width, height = round(COLUMNS * CELL_WIDTH) + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14" xml:space="preserve">',
        f'<rect width="{width}" height="{height}" rx="8" fill="#{BACKGROUND}"/>',
        *shapes(terminal),
        "</svg>\n",
    ]
    (Path(__file__).parents[1] / "docs" / "repl.svg").write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
