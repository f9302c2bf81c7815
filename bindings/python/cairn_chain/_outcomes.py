"""A crash game's multipliers."""
from __future__ import annotations

import ctypes
import warnings
from dataclasses import dataclass

from . import _arguments, _c, _link
from ._errors import Error, Notice
from ._gather import Gatherer
from ._handle import Owned
from ._interrupt import interruptible
from ._link import Value


@dataclass(frozen=True)
class Outcome:
    """A round's value and its multiplier, such as 2.1. str() gives HEX 2.10."""

    value: bytes
    outcome: float

    def __str__(self) -> str:
        return f"{self.value.hex()} {self.outcome:.2f}"


def outcomes(value: Value, *, salt: str, formula: str, count: int = 1,
             function: str | None = None) -> list[Outcome]:
    """The outcome of the value's round, and then of each earlier one, `count` in all.

    This proves nothing: audit() does. `salt` is text, exactly as the site published it. `function`
    leads to the earlier rounds; by default it is the link's own, or else "sha256-hex", with a
    Notice."""
    rounds = (_link.as_text(value), _arguments.optional_text("the function", function),
              _arguments.number("the count", count, 1))
    pointer = Owned(_c.cairn.cairn_formula_close).open(
        _c.cairn.cairn_formula_open, _arguments.text("the formula", formula),
        _arguments.text("the salt", salt))
    found = Gatherer(lambda at, width, cents: Outcome(ctypes.string_at(at, width), cents / 100))
    try:
        listed = interruptible(lambda: found.finish(_c.cairn.cairn_formula_outcomes(
            pointer, *rounds, _c.OutcomeSink(found.take), None)), found.stop)
    except Error as error:
        raise _link.explained(error, value) from None
    if count > 1 and function is None and b":" not in rounds[0]:
        warnings.warn("the earlier rounds assume the function sha256-hex, and are false for a "
                      "chain of any other, such as sha256; name the chain's with function=",
                      Notice, 2)
    return listed
