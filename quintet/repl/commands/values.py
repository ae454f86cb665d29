"""Commands that show a value in another way."""

from quintet.builtins.console.pretty import layout, text_lines
from quintet.errors import UsageError
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.source import Source
from quintet.repl.commands.registry import command
from quintet.repl.pager import page
from quintet.repl.tabulating import MAX_ROWS, tabulate
from quintet.repl.workspace import Workspace


@command(":table [VALUE]", "Draw a list of records, a list of lists or a map as a table.", is_newcomer=True)
def _table(workspace: Workspace, written: str) -> None:
    value = _value(workspace, written)
    table = tabulate(workspace.engine.guarded(lambda: workspace.editor.rows_of(value), Source(written)))
    if table is None:
        raise UsageError("only a list or a map can be drawn as a table")
    if table.rows:
        workspace.show_table(table.rows, header=table.header)
    else:
        workspace.console.notice("It is empty.")
    if table.omitted:
        workspace.console.notice(
            f"… {table.omitted} more rows after the first {MAX_ROWS}; :page shows the whole value."
        )


@command(":page [VALUE]", "Show a value whole, in the pager. With none, these two take _.", is_newcomer=True)
def _page(workspace: Workspace, written: str) -> None:
    value = _value(workspace, written)
    text = workspace.text_of(value)
    if text is not None and "\n" in text:
        page(workspace.host, text_lines(text))
        return

    def lay_out() -> None:
        page(workspace.host, layout(value, workspace.editor.shape, workspace.console.width, whole=True))

    workspace.engine.guarded(lay_out, Source(written))


def _value(workspace: Workspace, written: str) -> object:
    if found := workspace.desk().variable(written or "_"):
        return found[1]
    if not written:
        raise UsageError(f"{workspace.language.title} has shown no value yet", hint="name one after the command")
    value = workspace.execute(workspace.entry(workspace.editor.entry_for_value(written)))
    if value is NO_VALUE:
        raise UsageError("that has no value to show")
    return value
