"""One-way hash chains, which are made forwards and spent backwards.

    import cairn_chain as cairn

    link = cairn.anchor(seed, 1000)                  # publish this
    values = cairn.reverse(seed, 1000)               # release these, in order
    cairn.verify(link, values)                       # anyone can check them
"""
from . import _c
from ._audit import Fault, Report, audit
from ._chain import Chain
from ._errors import (BeyondWindow, Damaged, Error, Exhausted, Exists, Foreign, Held, Invalid,
                      Newer, NotFound, Notice, Rejected, Replayed, Reused, SystemFailure,
                      Unfinished, UnknownName)
from ._link import Link
from ._outcomes import Outcome, outcomes
from ._values import anchor, functions, otp, reverse, reverse_bytes
from ._verifier import Imported, Login, Record, Verifier
from ._verify import verify

__version__: str = _c.cairn.cairn_version().decode()

__all__ = [
    "anchor", "audit", "functions", "otp", "outcomes", "reverse", "reverse_bytes", "verify",
    "Chain", "Fault", "Imported", "Link", "Login", "Outcome", "Record", "Report", "Verifier",
    "BeyondWindow", "Damaged", "Error", "Exhausted", "Exists", "Foreign", "Held", "Invalid",
    "Newer", "NotFound", "Notice", "Rejected", "Replayed", "Reused", "SystemFailure", "Unfinished",
    "UnknownName",
]

# Tracebacks and pickles then have the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
