"""What arrays, maps, objects and functions may hold, by the place in the program that makes them.

All the values made at one place share a `Site`, and a fact lists the sites that its value may come from. A store adds
to each of those, and a load gives whatever has been added. Order is ignored, so aliases need no thought.

A value *escapes* when it reaches code that is not analysed. Its site may then hold anything, and all that it holds
escapes too. Whatever comes back from such code has UNKNOWN_SITE, which is the same as any site that has escaped.
"""

from collections.abc import Hashable, Iterator

from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ANY, DICT, LIST, NEVER, NOTHING, OTHER, STRUCT, UNKNOWN_SITE, Fact
from quintet.interpreter.dynamic.summaries import Agenda, Summary

_MAX_SITES = 600  # later ones are unknown, which keeps the work linear in a huge program


class Site:
    def __init__(self, maker: Hashable, kinds: int, bit: int) -> None:
        self.maker = maker
        self.fact = Fact(kinds, sites=bit)
        self.fields: dict[str, Summary] = {}  # stored under a key that is written in the program
        self.others = Summary()  # stored under any other key
        self.everything = Summary()
        self.keys = Summary()
        self.made_with: frozenset[str] | None = None  # the keys that a map has from the start
        self.has_escaped = False
        self.may_be_resized = False

    def field(self, name: str) -> Summary:
        if name not in self.fields:
            self.fields[name] = Summary()
        return self.fields[name]


class Heap:
    def __init__(self, agenda: Agenda[tree.Function]) -> None:
        self.agenda = agenda
        self._sites = [Site(None, 0, UNKNOWN_SITE)]
        self._by_maker: dict[Hashable, Site] = {}

    def made_by(self, maker: Hashable, kinds: int) -> Fact:
        """A value made at the place that `maker` stands for. Its contents are still to be stored."""
        site = self._by_maker.get(maker)
        if site is None:
            if len(self._sites) > _MAX_SITES and not isinstance(maker, tree.Function):
                return Fact(kinds)
            site = self._by_maker[maker] = Site(maker, kinds, 1 << len(self._sites))
            self._sites.append(site)
        return site.fact

    def array_of(self, maker: Hashable, item: Fact) -> Fact:
        array = self.made_by(maker, LIST)
        self.store(array, None, item)
        return array

    def sites(self, fact: Fact) -> Iterator[Site]:
        bits = fact.origins & ~UNKNOWN_SITE
        while bits:
            number = bits.bit_length() - 1
            bits ^= 1 << number
            yield self._sites[number]

    def functions(self, fact: Fact) -> list[tree.Function]:
        if not fact.may_be(OTHER):
            return []
        return [site.maker for site in self.sites(fact) if isinstance(site.maker, tree.Function)]

    def has_escaped(self, function: tree.Function) -> bool:
        site = self._by_maker.get(function)
        return site is not None and site.has_escaped

    def start_with(self, container: Fact, names: frozenset[str]) -> None:
        """Note the keys of a new map. Any other is missing at first."""
        for site in self.sites(container):
            if site.made_with is None:
                site.made_with = names
            for name in site.made_with - names:
                site.may_be_resized = True
                self.agenda.add(site.field(name), NOTHING)

    def store(self, container: Fact, name: str | None, value: Fact, key: Fact = NEVER) -> None:
        """`name` is the key if it is a constant."""
        escapes = bool(container.origins & UNKNOWN_SITE)
        for site in self.sites(container):
            self.agenda.add(site.others if name is None else site.field(name), value)
            self.agenda.add(site.everything, value)
            self.agenda.add(site.keys, key._replace(known=None))
            escapes |= site.has_escaped
        if escapes:
            self.escape(value)

    def load(self, container: Fact, name: str | None) -> Fact:
        """An element, or None if there may be no such element."""
        found = self.contents(container) if name is None else self._named(container, name)
        may_miss = container.may_be(LIST | DICT | STRUCT) and not self.always_has(container, name)
        return found.join(NOTHING) if may_miss else found

    def _named(self, container: Fact, name: str) -> Fact:
        found = ANY if container.origins & UNKNOWN_SITE else NEVER
        for site in self.sites(container):
            found = found.join(self.agenda.read(site.field(name))).join(self.agenda.read(site.others))
        return found

    def contents(self, container: Fact) -> Fact:
        found = ANY if container.origins & UNKNOWN_SITE else NEVER
        for site in self.sites(container):
            found = found.join(self.agenda.read(site.everything))
        return found

    def keys(self, container: Fact) -> Fact:
        found = ANY if container.origins & UNKNOWN_SITE else NEVER
        for site in self.sites(container):
            found = found.join(self.agenda.read(site.keys))
        return found

    def always_has(self, container: Fact, name: str | None) -> bool:
        """Whether every map that this may be is made with the key. Deleting one counts as storing None."""
        if name is None or container.origins & UNKNOWN_SITE or container.may_be(LIST):
            return False
        return all(site.made_with is None or name in site.made_with for site in self.sites(container))

    def may_lose_keys(self, container: Fact) -> bool:
        return any(site.may_be_resized or site.has_escaped for site in self.sites(container))

    def resize(self, container: Fact) -> None:
        for site in self.sites(container):
            site.may_be_resized = True

    def keeps_its_size(self, array: Fact) -> bool:
        return not array.origins & UNKNOWN_SITE and not self.may_lose_keys(array)

    def escape(self, value: Fact) -> None:
        waiting = list(self.sites(value))
        while waiting:
            site = waiting.pop()
            if site.has_escaped:
                continue
            site.has_escaped = True
            if isinstance(site.maker, tree.Function):
                self.agenda.waiting[site.maker] = None
            waiting += self.sites(site.everything.fact)
            for summary in (site.others, site.everything, site.keys):
                self.agenda.add(summary, ANY)
