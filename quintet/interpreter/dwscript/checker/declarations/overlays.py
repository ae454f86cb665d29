"""The variants of a record that has no tag, which a program may use to see the same bytes in several ways."""

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.library_classes import PlainRecord
from quintet.builtins.dwscript.types import Type
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Field


def lay_over(c: Context, owner: Type, variants: list[list[Field]]) -> None:
    """Move the variants' fields out of the record, into one hidden field that keeps their bytes in step."""
    from quintet.builtins.dwscript.pascal import layout

    fields = [field for variant in variants for field in variant]
    if len(variants) < 2 or not all(layout.is_plain(field.type) for field in fields):
        return  # references have no bytes to share, so such variants lie side by side
    c.output.treats_bytes = True
    packing = owner.flags & {"packed"}
    views = [Type("record", fields=variant, flags=set(packing)) for variant in variants]
    for view in views:
        values.make_runtime(view, PlainRecord)
    overlay = Type("record", fields=[Field("", view, "") for view in views], flags={"overlay", *packing})
    values.make_runtime(overlay, layout.Overlay)
    hidden = Field("", overlay, c.unique("overlay"))
    owner.fields = [*(field for field in owner.fields if field not in fields), hidden]
    owner.published = [item for item in owner.published if item.declared not in [field.name for field in fields]]
    for number, variant in enumerate(variants):
        for field in variant:
            field.overlay = hidden, number
