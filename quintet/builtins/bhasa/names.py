"""When two Bengali names are the same, and how a Bengali word sounds in Latin letters."""

import re
import unicodedata
from functools import lru_cache

# Sequences that look like one letter but that Unicode's normalisation leaves apart.
_LOOKALIKES = {"ত্\u200d": "ৎ", "অা": "আ", "\u200c": "", "\u200d": ""}
_SOUNDS = dict(
    pair.split("=")
    for pair in (
        "ই=i ঈ=i ি=i ী=i উ=u ঊ=u ু=u ূ=u ঋ=ri ৃ=ri এ=e ে=e ঐ=i ৈ=i ঔ=u ৌ=u ক=k খ=kh গ=g ঘ=gh ঙ=ng চ=ch ছ=ch জ=j ঝ=jh "
        "ঞ=n ট=t ঠ=th ড=d ঢ=dh ণ=n ত=t থ=th দ=d ধ=dh ন=n প=p ফ=f ব=b ভ=bh ম=m য=j র=r ল=l শ=s ষ=s স=s হ=h ং=ng ঃ=h ৎ=t "
        "অ= আ= া= ও= ো= ্= ঁ="
    ).split()
)
_COMBINED_SOUNDS = {"্য": "", "য\u09bc": "", "ড\u09bc": "r", "ঢ\u09bc": "r"}
# People spell one sound in many ways, and the vowels a and o, written or only spoken, least reliably of all.
_LOOSE_SPELLINGS = {
    "ee": "i",
    "oo": "u",
    "chh": "ch",
    "sh": "s",
    "ph": "f",
    "v": "bh",
    "z": "j",
    "w": "b",
    "a": "",
    "o": "",
    "y": "",
}


@lru_cache(maxsize=65536)
def fold(name: str) -> str:
    """The one spelling of all the names that look like this one."""
    if name.isascii():
        return name
    for sequence, letter in _LOOKALIKES.items():
        name = name.replace(sequence, letter)
    return unicodedata.normalize("NFC", name)


@lru_cache(maxsize=65536)
def sound(word: str) -> str:
    """A rough key that a Bengali word shares with its usual Latin spellings."""
    word = re.sub("|".join(_COMBINED_SOUNDS), lambda match: _COMBINED_SOUNDS[match[0]], fold(word))
    word = re.sub("|".join(_LOOSE_SPELLINGS), lambda match: _LOOSE_SPELLINGS[match[0]], word.lower())
    return "".join(str(int(letter)) if letter.isdecimal() else _SOUNDS.get(letter, letter) for letter in word)
