"""The symbols, and the tree of two-way decisions that picks one."""

from typing import Any

from forms.relay.packing.spelling import BREAK, END, OTHER

# Like goes with like, and the common near the root. A string is halved down to its characters.
_MARKS = ("-/", (":'", ("()", ('";#%&$', "?!*+=@_<>\\\u2019°|~[]{}`^"))))
_SEPARATORS = (((END, ("." + BREAK)), (",", _MARKS)), " ")
_DIGITS = ("01", "23456789")
_VOWELS = ("ea", ("io", ("u", ("y", ("é", "èàêâîôûçùëïáíóúñ")))))
_CONSONANTS = (("ts", ("nr", "ld")), (("ch", "mp"), ("fg", ("wb", ("vk", "xjqz")))))
_TREE = ((_SEPARATORS, (_DIGITS, OTHER)), (_VOWELS, _CONSONANTS))


def _flatten(tree: Any, symbols: list[str], splits: list[list[int]]) -> None:
    if len(tree) == 1:
        symbols.append(tree)
        return
    half = len(tree) // 2
    left, right = (tree[:half], tree[half:]) if isinstance(tree, str) else tree
    split: list[int] = []
    splits.append(split)
    _flatten(left, symbols, splits)
    split += (len(symbols), len(splits))
    _flatten(right, symbols, splits)


def alphabet_and_splits() -> tuple[str, list[list[int]]]:
    symbols: list[str] = []
    splits: list[list[int]] = []
    _flatten(_TREE, symbols, splits)
    return "".join(symbols), splits
