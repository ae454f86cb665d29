"""Turns GOTO into blocks that are left or repeated, wherever the jumps nest as blocks can.

A label with jumps from above ends a `Section` that starts at the first of them. One with jumps from below starts a
section that ends at the last. Sections that overlap are stretched until one holds the other, which works unless a jump
enters a loop in its middle. Jumps that do not fit stay as they are, for `jumps` to dispatch.
"""

from collections import Counter
from collections.abc import Iterator

from quintet.interpreter.bazzbasic import tree
from quintet.records import Record

_MAX_NESTING = 8  # leaving many Python loops at once costs a test for each


class _Span(Record):
    """The statements of a block from `start` up to `end`."""

    label: str
    start: int
    end: int
    is_loop: bool


def structured(body: list[tree.Statement], labels: dict[str, tree.Label]) -> list[tree.Statement]:
    jumps = [node for node in tree.walk(body) if isinstance(node, tree.Jump)]
    if not jumps or any(not isinstance(jump.target, str) for jump in jumps):
        return body
    return _Structurer(labels, Counter(jump.target for jump in jumps)).block(body)


class _Structurer:
    def __init__(self, labels: dict[str, tree.Label], uses: Counter[object]) -> None:
        self.labels = labels
        self.uses = uses

    def block(self, body: list[tree.Statement]) -> list[tree.Statement]:
        for statement in body:
            for inner in tree.blocks(statement):
                inner[:] = self.block(inner)
        spans = _nested(list(self._spans(body)))
        return _wrapped(body, spans) if spans else body

    def _spans(self, body: list[tree.Statement]) -> Iterator[_Span]:
        """For each label of this block whose jumps are all GOTOs from within it."""
        labels = ((place, node) for place, node in enumerate(body) if isinstance(node, tree.Label))
        places = {node.name: place for place, node in labels if self._is_target(node)}
        sources: dict[str, list[int]] = {name: [] for name in places}
        for place, statement in enumerate(body if places else ()):
            for node in tree.walk([statement]):
                if isinstance(node, tree.Jump) and not node.returns and node.target in sources:
                    sources[node.target].append(place)
        for name, found in sources.items():
            if len(found) == self.uses[name]:
                if found[0] < places[name]:
                    yield _Span(name, found[0], places[name], is_loop=False)
                if found[-1] > places[name]:
                    yield _Span(name, places[name], found[-1] + 1, is_loop=True)

    def _is_target(self, node: tree.Label) -> bool:
        return self.labels.get(node.name) is node and node.name in self.uses


def _nested(spans: list[_Span]) -> list[_Span]:
    """The spans, outer before inner, stretched so that none overlap. Empty if that cannot be done."""
    spans.sort(key=lambda span: (span.start, -span.end))
    open_spans: list[_Span] = []
    for span in spans:
        open_spans = [outer for outer in open_spans if outer.end > span.start]
        for outer in sorted(open_spans, key=lambda outer: -outer.start):
            if outer.end >= span.end:
                continue
            if not span.is_loop:
                span.start = min(span.start, outer.start)
            elif outer.is_loop:
                outer.end = span.end
            else:
                return []
        open_spans.append(span)
        if len(open_spans) > _MAX_NESTING:
            return []
    spans.sort(key=lambda span: (span.start, -span.end))
    return spans if _nest(spans) else []


def _nest(spans: list[_Span]) -> bool:
    """Stretching one span can make it overlap another that it did not."""
    ends: list[int] = []
    for span in spans:
        while ends and ends[-1] <= span.start:
            ends.pop()
        if (ends and ends[-1] < span.end) or len(ends) >= _MAX_NESTING:
            return False
        ends.append(span.end)
    return True


def _wrapped(body: list[tree.Statement], spans: list[_Span]) -> list[tree.Statement]:
    result: list[tree.Statement] = []
    enclosing: list[tuple[_Span, tree.Section]] = []
    waiting = spans[::-1]
    for place, statement in enumerate(body):
        while enclosing and enclosing[-1][0].end <= place:
            enclosing.pop()
        while waiting and waiting[-1].start == place:
            span, section = waiting.pop(), tree.Section(statement.offset, [])
            (enclosing[-1][1].body if enclosing else result).append(section)
            enclosing.append((span, section))
        (enclosing[-1][1].body if enclosing else result).append(statement)
        exits = {span.label: (section, span.is_loop) for span, section in enclosing}
        if exits:
            _redirect(enclosing[-1][1].body, exits)
    return result


def _redirect(body: list[tree.Statement], exits: dict[str, tuple[tree.Section, bool]]) -> None:
    """Replace the jumps within the last statement of `body`."""

    def as_exit(node: tree.Statement) -> tree.Statement:
        if isinstance(node, tree.Jump) and isinstance(node.target, str) and node.target in exits:
            return tree.Exit(node.offset, *exits[node.target])
        return node

    body[-1:] = tree.rewritten(body[-1:], as_exit)
