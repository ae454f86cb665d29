"""Bhasa's keywords, each with a Latin spelling and its English name."""

from typing import NamedTuple

from quintet.builtins.bhasa.library import BUILTINS
from quintet.builtins.bhasa.names import fold


class Word(NamedTuple):
    latin: str
    english: str
    summary: str


def _table(*rows: tuple[str, str, str, str]) -> dict[str, Word]:
    return {fold(bengali): Word(latin, english, summary) for bengali, latin, english, summary in rows}


RESERVED = _table(
    ("ধরি", "dhori", "let", "Declares a variable."),
    ("ফাংশন", "fangshon", "function", "Makes a function, which gives its last value."),
    ("যদি", "jodi", "if", "Runs a block if a condition holds, and gives its last value."),
    ("নাহলে", "nahole", "else", "Starts the block that runs otherwise."),
    ("ফেরত", "ferot", "return", "Leaves the function with a value."),
    ("সত্য", "sotto", "true", "The boolean that is not false."),
    ("মিথ্যা", "mittha", "false", "The only value but null that fails a condition."),
    ("যতক্ষণ", "jotokkhon", "while", "Loops while a condition holds."),
    ("পর্যন্ত", "porjonto", "for", "Loops with a start, a condition and a step."),
    ("বিরতি", "biroti", "break", "Leaves the innermost loop."),
    ("চালিয়ে_যাও", "chaliye_jao", "continue", "Goes on to the loop's next turn."),
    ("অন্তর্ভুক্ত", "ontorbhukto", "import", "Includes another file's definitions."),
)

# These are keywords only where the grammar expects them, and ordinary names elsewhere.
CONTEXTUAL = _table(
    ("নাল", "nal", "null", "The value that stands for none."),
    ("হিসাবে", "hisabe", "as", "Casts a value to a type."),
    ("স্ট্রাক্ট", "strakt", "struct", "Makes a struct, or a struct type."),
    ("গণনা", "gonona", "enum", "Makes an enum type."),
    ("শ্রেণী", "shreni", "class", "Declares a class."),
    ("চুক্তি", "chukti", "interface", "Declares the methods that a class can promise."),
    ("প্রসারিত", "prosarito", "extends", "Names a class's parent."),
    ("বাস্তবায়ন", "bastobayon", "implements", "Names a class's interfaces."),
    ("নির্মাতা", "nirmata", "constructor", "Declares what runs when an instance is made."),
    ("পদ্ধতি", "poddhoti", "method", "Declares a method."),
    ("নতুন", "notun", "new", "Makes an instance of a class."),
    ("এই", "ei", "this", "The instance whose method is running."),
    ("উর্ধ্ব", "urdho", "super", "Reaches the parent class's constructor and methods."),
    ("সার্বজনীন", "sarbojonin", "public", "Opens a member to all code, which is the default."),
    ("ব্যক্তিগত", "byaktigoto", "private", "Keeps a member to its class."),
    ("সুরক্ষিত", "surokkhito", "protected", "Keeps a member to its class and subclasses."),
    ("স্থির", "sthir", "static", "Makes a member belong to the class itself."),
    ("বিমূর্ত", "bimurto", "abstract", "Marks a class or method that a subclass must complete."),
    ("চূড়ান্ত", "churanto", "final", "Forbids extending, overriding or assigning again."),
    ("পুনর্সংজ্ঞা", "punorsongga", "override", "Marks a method that replaces the parent's."),
    ("পাঠ্য", "pathyo", "text", "The type of strings."),
    ("তালিকা", "talika", "array", "The type of arrays."),
    ("হ্যাশ", "hyash", "hash", "The type of hashes."),
    ("ফাংশন_টাইপ", "fangshon_taip", "function_type", "The type of functions."),
)
WORDS = RESERVED | CONTEXTUAL
NULL = fold("নাল")


def bengali_for(name: str) -> str | None:
    """A hint for a Latin spelling or an English name that was left in the code."""
    spellings = {spelling: word for word, entry in WORDS.items() for spelling in entry[:2]}
    spellings |= {alias: word for word, builtin in BUILTINS.items() for alias in builtin.aliases}
    return (
        f"in Bhasa that is {spellings[name]}; at the prompt, Tab turns one into the other"
        if name in spellings
        else None
    )
