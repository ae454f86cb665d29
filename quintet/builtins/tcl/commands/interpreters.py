"""The `interp` command. A child has its parent's host, so it is in the sandbox if its parent is."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count

from quintet.builtins.tcl.channels.table import Table, find_channel
from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.aliases import Alias
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.family import Family
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import Native, loaded
from quintet.builtins.tcl.runtime.scopes import Command, Frame
from quintet.builtins.tcl.runtime.signals import Jump, TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, integer, options_of, script_of, text, texts

INTERP = Commands("Interpreters", prefix="interp ", summary="Makes child interpreters and aliases.")
_CHILD = "interp create kid; "
_ALIAS = "alias srcPath srcCmd ?targetPath? ?targetCmd? ?arg ...?"
_OF_A_CHILD = (
    "alias",
    "aliases",
    "bgerror",
    "eval",
    "expose",
    "hidden",
    "hide",
    "invokehidden",
    "issafe",
    "limit",
    "marktrusted",
    "recursionlimit",
)
command = partial(INTERP.command, needs="anything")


def _find(interp: Interp, path: Value) -> Family:
    return interp.state(Family).find(path)


def _refuse_if_safe(interp: Interp, action: str) -> None:
    if interp.safe:
        raise TclError(f"permission denied: safe interpreter cannot {action}", "TCL OPERATION INTERP UNSAFE")


class ChildCommand(Command):
    """`child eval …` is `interp eval child …`, and so on."""

    subcommands = _OF_A_CHILD

    kind = "interp"

    def __init__(self, parent: Interp, child: Family) -> None:
        self.parent, self.child = parent, child

    def invoke(self, words: Sequence[Value]) -> Value:
        if len(words) < 2:
            raise wrong_args(f"{text(words[0])} cmd ?arg ...?")
        action, arguments = choose(words[1], _OF_A_CHILD), [*words[2:]]
        if action == "alias" and arguments[1:] not in ([], [""]):
            arguments.insert(1, "")
        declaration = INTERP.declarations[action]
        if not declaration.accepts(len(arguments) + 1):
            raise wrong_args(" ".join([text(words[0]), action, *declaration.signature.split()[1:]]))
        return Native(self.parent, loaded(INTERP), action).function([self.child.name], *arguments)

    def deleted(self) -> None:
        child, interp = self.child, self.child.interp
        if interp.deleted or child.parent is None:
            return
        for grandchild in list(child.children.values()):
            delete(interp, [grandchild.name])
        interp.deleted = True
        del child.parent.children[child.name]
        child.parent.interp.after_entry.remove(interp.end_entry)
        for source, served in child.served:
            source.delete_command(served)
        table = interp.state(Table)
        for channel in list(table.channels.values()):
            with suppress(TclError):
                table.release(channel)


@command(
    "create ?-safe? ?--? ?path?",
    "Makes a child interpreter, which is also a command.",
    _CHILD + "kid eval {expr {6 * 7}}",
    "42",
    options=("-safe",),
)
def create(interp: Interp, *arguments: Value) -> Value:
    words = texts(arguments)
    options = [word for word in words[: words.index("--") if "--" in words else None] if word.startswith("-")]
    safe = any([choose(option, ("-safe", "--")) for option in options])  # noqa: C419 (every option is checked)
    paths = [word for word in words if word not in (*options, "--")]
    if len(paths) > 1:
        raise wrong_args("interp create ?-safe? ?--? ?path?")
    free = (f"interp{number}" for number in count() if f"interp{number}" not in interp.root.commands)
    path = paths[0] if paths else next(free)
    *above, name = texts(as_list(path)) or [""]
    parent = _find(interp, above)
    if name in parent.children or not name:
        raise TclError(f'interpreter named "{name}" already exists, cannot create', "TCL OPERATION INTERP EXISTS")
    child = parent.children[name] = interp.spawn().state(Family)
    child.parent, child.name, child.command = parent, name, ChildCommand(parent.interp, child)
    parent.interp.after_entry.append(child.interp.end_entry)
    if safe or parent.interp.safe:
        child.make_safe()
    else:
        _share_standard_channels(parent.interp, child.interp)
    home, tail = parent.interp.home(name, parent.interp.root, create=True)
    parent.interp.add_command(home or parent.interp.root, tail, child.command)
    return path


def _share_standard_channels(parent: Interp, child: Interp) -> None:
    ours, theirs = parent.state(Table), child.state(Table)
    for name in {"stdin", "stdout", "stderr"} & ours.channels.keys():
        theirs.add(ours.channels[name])
    theirs.note_change()


@command("delete ?path ...?", "Deletes interpreters.", _CHILD + "interp delete kid; interp exists kid", "0")
def delete(interp: Interp, *paths: Value) -> str:
    for path in paths:
        child = _find(interp, path)
        if child.interp is interp or child.parent is None or child.command is None:
            raise TclError("cannot delete the current interpreter", "TCL OPERATION INTERP DELETESELF")
        child.parent.interp.delete_command(child.command)
    return ""


@command("exists ?path?", "Whether an interpreter exists.", _CHILD + "interp exists kid", "1")
def exists(interp: Interp, path: Value = "") -> int:
    try:
        _find(interp, path)
    except TclError:
        return 0
    return 1


@command("children ?path?", "An interpreter's children.", _CHILD + "interp children", "kid", aliases=("slaves",))
def children(interp: Interp, path: Value = "") -> list[str]:
    return list(_find(interp, path).children)


def _run_in(child: Family, action: Callable[[], Value]) -> Value:
    try:
        result = action()
        child.check_limits(0)
    except Jump as jump:
        if not jump.level:
            raise
        return outcomes.leave_procedure(child.interp, jump)
    except Exception as exception:
        return outcomes.caught(child.interp, exception, True).resume()  # which sets its errorInfo
    finally:
        child.cancellation = None
    return result


@command(
    "eval path arg ?arg ...?",
    "Runs a script in an interpreter.",
    _CHILD + "interp eval kid {set n 1}; info exists n",
    "0",
)
def eval_(interp: Interp, path: Value, *words: Value) -> Value:
    child = _find(interp, path)
    return _run_in(child, lambda: child.interp.evaluate(script_of(words)))


@command(
    "cancel ?-unwind? ?--? path ?result?",
    "Makes the script that a child is running fail at its next command.",
    _CHILD + "kid alias stop interp cancel kid; catch {kid eval {stop; list on}} why; set why",
    "eval canceled",
    options=("-unwind",),
)
def cancel(interp: Interp, *arguments: Value) -> str:
    words, unwinds = texts(arguments), arguments[0] == "-unwind"
    words = words[unwinds + (words[unwinds : unwinds + 1] == ["--"]) :]
    if len(words) not in (1, 2):
        raise wrong_args("interp cancel ?-unwind? ?--? path ?result?")
    child = _find(interp, words[0])
    if child.interp is interp:
        raise TclError("cannot cancel the current interpreter", "TCL OPERATION INTERP SELF")
    usual = "eval unwound" if unwinds else "eval canceled"
    child.cancellation = words[1] if words[1:] else usual, unwinds
    child.enforce_limits()
    return ""


@command(
    _ALIAS,
    "Makes a command that stands for the start of another; or tells or, with {}, deletes it.",
    "interp alias {} upper {} string toupper; upper tcl",
    "TCL",
)
def alias(interp: Interp, path: Value, name: Value, *words: Value) -> Value:
    source, name = _find(interp, path), text(name)
    if len(words) > 1:
        target = _find(interp, words[0])
        made = source.aliases[name] = Alias(target.interp, words[1:], is_local=target is source)
        namespace, tail = source.interp.home(name, source.interp.root, create=True)
        source.interp.add_command(namespace or source.interp.root, tail, made)
        target.served += [(source.interp, made)] if target is not source else []
        return name
    if words and text(words[0]):
        raise wrong_args(f"interp {_ALIAS}")
    found = source.interp.find_command(name, source.interp.root) or source.live_aliases().get(name)
    if not words:
        return list(found.prefix) if isinstance(found, Alias) else ""
    if not isinstance(found, Alias):
        raise TclError(f'alias "{name}" not found', ["TCL", "LOOKUP", "ALIAS", name])
    source.aliases.pop(name, None)
    source.interp.delete_command(found)
    return ""


@command("aliases ?path?", "An interpreter's aliases.", "interp alias {} say {} puts; interp aliases", "say")
def aliases(interp: Interp, path: Value = "") -> list[str]:
    return list(_find(interp, path).live_aliases())


@command(
    "target path alias",
    "The interpreter and the command that an alias leads to.",
    "interp alias {} say {} puts; interp target {} say",
    "{} puts",
)
def target_(interp: Interp, path: Value, name: Value) -> list[Value]:
    found = _find(interp, path).live_aliases().get(text(name))
    if found is None:
        raise TclError(f'alias "{text(name)}" in path "{text(path)}" not found', ["TCL", "LOOKUP", "ALIAS", name])
    family, steps = found.target.state(Family), list[Value]()
    while family.interp is not interp and family.parent:
        family, steps = family.parent, [family.name, *steps]
    return [steps, found.prefix[0]]


@command("issafe ?path?", "Whether an interpreter is safe.", "interp issafe [interp create -safe]", "1")
def issafe(interp: Interp, path: Value = "") -> int:
    return int(_find(interp, path).interp.safe)


@command(
    "marktrusted path",
    "Makes an interpreter count as not safe.",
    "interp create -safe kid; interp marktrusted kid; kid issafe",
    "0",
)
def marktrusted(interp: Interp, path: Value) -> str:
    _refuse_if_safe(interp, "mark trusted")
    _find(interp, path).interp.safe = False
    return ""


@command(
    "hide path cmdName ?hiddenCmdName?",
    "Takes a command out of an interpreter's reach.",
    _CHILD + "interp hide kid puts; kid hidden",
    "puts",
)
def hide(interp: Interp, path: Value, name: Value, hidden_name: Value | None = None) -> str:
    _refuse_if_safe(interp, "hide commands")
    child, token = _find(interp, path), text(name if hidden_name is None else hidden_name)
    found = child.interp.find_command(text(name), child.interp.root)
    if "::" in token:
        raise TclError("cannot use namespace qualifiers in hidden command token (rename)")
    if found is None:
        raise TclError(f'unknown command "{text(name)}"', ["TCL", "LOOKUP", "COMMAND", name])
    if token in child.hidden:
        raise TclError(f'hidden command named "{token}" already exists', "TCL HIDE ALREADY_HIDDEN")
    child.hide(found, token)
    return ""


@command(
    "expose path hiddenCmdName ?cmdName?",
    "Gives a hidden command back.",
    _CHILD + "kid hide list; kid expose list; kid eval list a",
    "a",
)
def expose(interp: Interp, path: Value, name: Value, new_name: Value | None = None) -> str:
    _refuse_if_safe(interp, "expose commands")
    child, exposed = _find(interp, path), text(name if new_name is None else new_name)
    if text(name) not in child.hidden:
        raise TclError(f'unknown hidden command "{text(name)}"', ["TCL", "LOOKUP", "HIDDENTOKEN", name])
    if child.interp.root.commands.get(exposed) is child.hidden[text(name)]:
        del child.hidden[text(name)]
        return ""
    if exposed in child.interp.root.commands:
        raise TclError(f'exposed command "{exposed}" already exists', "TCL EXPOSE COMMAND_EXISTS")
    child.interp.add_command(child.interp.root, exposed, child.hidden.pop(text(name)))
    return ""


@command(
    "hidden ?path?",
    "An interpreter's hidden commands.",
    "lsearch -inline [interp hidden [interp create -safe]] open",
    "open",
)
def hidden(interp: Interp, path: Value = "") -> list[str]:
    return list(_find(interp, path).hidden)


@command(
    "invokehidden path ?-option ...? cmd ?arg ...?",
    "Calls a hidden command.",
    _CHILD + "kid hide list; kid invokehidden list a",
    "a",
    options=("-global", "-namespace"),
)
def invokehidden(interp: Interp, path: Value, *arguments: Value) -> Value:
    if interp.safe:
        raise TclError("not allowed to invoke hidden commands from safe interpreter", "TCL OPERATION INTERP UNSAFE")
    child, words, option = _find(interp, path), [*arguments], ""
    frame = child.interp.frame
    while option != "--" and len(words) > 1 and text(words[0]).startswith("-"):
        option = choose(words.pop(0), ("-global", "-namespace", "--"))
        if option == "-global":
            frame = child.interp.top
        elif option == "-namespace":
            frame = Frame(child.interp.make_namespace(text(words.pop(0))), frame, ())
    found = child.hidden.get(name := text(words[0]) if words else "")
    if found is None:
        raise TclError(f'invalid hidden command name "{name}"', ["TCL", "LOOKUP", "HIDDENTOKEN", name])
    return _run_in(child, lambda: child.interp.in_frame(frame, found.invoke, words))


@command(
    "share srcPath channel destPath",
    "Lets another interpreter use a channel too.",
    "interp create -safe kid; interp share {} stdout kid; kid eval puts hi",
    "hi",
)
def share(interp: Interp, source: Value, name: Value, target: Value) -> str:
    table = _find(interp, target).interp.state(Table)
    table.add(find_channel(_find(interp, source).interp, name))
    table.note_change()
    return ""


@command(
    "transfer srcPath channel destPath",
    "Hands a channel over to another interpreter.",
    _CHILD + "interp transfer {} [open a.txt w] kid; chan names file*",
    "",
)
def transfer(interp: Interp, source: Value, name: Value, target: Value) -> str:
    share(interp, source, name, target)
    table = _find(interp, source).interp.state(Table)
    table.release(table.find(name))
    return ""


@command(
    "bgerror path ?cmdPrefix?",
    "Tells or sets the command that gets the errors of event handlers.",
    "interp bgerror {} report; interp bgerror {}",
    "report",
)
def bgerror(interp: Interp, path: Value, prefix: Value | None = None) -> Value:
    subject = _find(interp, path).interp
    if prefix is not None:
        if not as_list(prefix):
            raise TclError("cmdPrefix must be list of length >= 1", "TCL OPERATION INTERP BGERRORFORMAT")
        subject.background_handler = [] if prefix == "::tcl::Bgerror" else as_list(prefix)
    return subject.background_handler or "::tcl::Bgerror"


@command(
    "recursionlimit path ?newlimit?",
    "Keeps a limit on nested calls for scripts that raise it; only the stack limits them here.",
    "interp recursionlimit {} 5000",
    "5000",
)
def recursionlimit(interp: Interp, path: Value, limit: Value | None = None) -> int:
    family = _find(interp, path)
    if limit is not None:
        _refuse_if_safe(interp, "change recursion limit")
        if integer(limit) <= 0:
            raise TclError("recursion limit must be > 0", "TCL OPERATION INTERP BADLIMIT")
        family.recursion_limit = integer(limit)
    return family.recursion_limit


@command(
    "limit path limitType ?-option value ...?",
    "Limits a child's commands or its time.",
    _CHILD + "kid limit commands -value 100; catch {kid eval {while 1 {incr n}}} why; set why",
    "command count limit exceeded",
    options=("commands", "time", "-command", "-granularity", "-milliseconds", "-seconds", "-value"),
)
def limit_(interp: Interp, path: Value, kind: Value, *words: Value) -> Value:
    child = _find(interp, path)
    settings = child.limits[choose(kind, ("commands", "time"), "limit type")]
    if child.interp is interp:
        raise TclError("limits on current interpreter inaccessible", "TCL OPERATION INTERP SELF")
    if len(words) < 2:
        return settings[choose(words[0], list(settings))] if words else dict(settings)
    if len(words) % 2:
        raise wrong_args("interp limit path limitType ?-option value ...?")
    for option, value in options_of(words, list(settings)).items():
        settings[option] = value if option == "-command" or value == "" else integer(value)
    child.enforce_limits()
    return ""
