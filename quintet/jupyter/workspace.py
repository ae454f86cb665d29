"""How the workspace differs in a notebook: cells give the numbers, and values, tables and pictures are rich."""

from base64 import b64encode
from collections.abc import Sequence

from quintet.builtins.console.pictures import Picture
from quintet.builtins.console.pretty import MAX_ITEMS
from quintet.builtins.console.styled import Line
from quintet.builtins.registry.host import Host
from quintet.interpreter.frame.languages import Language
from quintet.jupyter.console import NotebookConsole
from quintet.jupyter.records import records_in
from quintet.jupyter.rendering import html_table, html_text
from quintet.repl.tables import Row, table_lines
from quintet.repl.tabulating import tabulate
from quintet.repl.workspace import Workspace


class NotebookWorkspace(Workspace):
    console: NotebookConsole
    has_prompt = False

    def __init__(self, console: NotebookConsole, language: Language, *, sandbox: bool) -> None:
        super().__init__(Host(console, sandbox=sandbox), language)
        self.cell_number = 0
        self._shown: Picture | None = None  # by `:picture`, in this cell

    @property
    def next_number(self) -> int:
        """So that `_N` is the value beside `[N]`."""
        return self.cell_number

    def show_result(self, value: object, lines: list[Line]) -> None:
        self.console.display(lines, self._table_of_records(value), as_result=True)

    def show_table(self, rows: Sequence[Row], *, header: Sequence[str] = (), spaced: bool = False) -> None:
        lines = table_lines(rows, self.console.width, header, spaced=spaced)
        self.console.display(lines, html_table(rows, header, self.console.styles))

    def show_picture(self, picture: Picture) -> None:
        width, height = picture.size
        data = {
            "image/png": b64encode(picture.png()).decode(),
            "text/plain": f"a picture of {width} by {height} pixels",
        }
        self.console.publish("display_data", {"data": data, "metadata": {}})
        self._shown = picture

    def show_changed_pictures(self) -> None:
        """Also those in a window, which the saved notebook would lack."""
        for desk in self.desks.values():
            picture = desk.engine.changed_picture()
            if picture and picture != self._shown:
                self.show_picture(picture)
        self._shown = None

    def _table_of_records(self, value: object) -> str | None:
        records = records_in(self.editor, value)
        table = tabulate(records[:MAX_ITEMS])
        if not (records and table):
            return None
        html = html_table(table.rows, table.header, self.console.styles)
        if len(records) > MAX_ITEMS:
            html += html_text([[("dim", f"… {len(records) - MAX_ITEMS} more")]], self.console.styles)
        return html
