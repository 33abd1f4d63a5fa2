"""Allotment: readable rules in, a proven and explained assignment out.

Every command of `allot` is a function here that returns data and prints nothing. `__all__` is the whole public API.
"""

from __future__ import annotations

from importlib import import_module as _import_module

from allotment.basics.version import VERSION as _VERSION

TYPE_CHECKING = False  # importing `typing` for it would double the time that `import allotment` takes
if TYPE_CHECKING:
    from allotment.api.asking import WhyResult, why
    from allotment.api.auditing import audit
    from allotment.api.baselining import baseline
    from allotment.api.checking import CheckResult, check
    from allotment.api.comparing import CompareResult, compare
    from allotment.api.compiling import compile
    from allotment.api.drafting import DraftResult, draft
    from allotment.api.noticing import NoticesResult, notices
    from allotment.api.results import Result
    from allotment.api.solving import solve
    from allotment.api.starting import examples, init
    from allotment.api.sweeping.sweep import SweepResult, sweep
    from allotment.api.verifying import VerifyResult, verify
    from allotment.basics.messages import Fault, Message, Mistakes
    from allotment.solve.outcome import Progress

__version__ = _VERSION
__all__ = [
    "CheckResult",
    "CompareResult",
    "DraftResult",
    "Fault",
    "Message",
    "Mistakes",
    "NoticesResult",
    "Progress",
    "Result",
    "SweepResult",
    "VerifyResult",
    "WhyResult",
    "audit",
    "baseline",
    "check",
    "compare",
    "compile",
    "draft",
    "examples",
    "init",
    "notices",
    "solve",
    "sweep",
    "verify",
    "why",
]

_HOMES = {
    "CheckResult": "api.checking",
    "CompareResult": "api.comparing",
    "DraftResult": "api.drafting",
    "Fault": "basics.messages",
    "Message": "basics.messages",
    "Mistakes": "basics.messages",
    "NoticesResult": "api.noticing",
    "Progress": "solve.outcome",
    "Result": "api.results",
    "SweepResult": "api.sweeping.sweep",
    "VerifyResult": "api.verifying",
    "WhyResult": "api.asking",
    "audit": "api.auditing",
    "baseline": "api.baselining",
    "check": "api.checking",
    "compare": "api.comparing",
    "compile": "api.compiling",
    "draft": "api.drafting",
    "examples": "api.starting",
    "init": "api.starting",
    "notices": "api.noticing",
    "solve": "api.solving",
    "sweep": "api.sweeping.sweep",
    "verify": "api.verifying",
    "why": "api.asking",
}

# The stage `solve` shares its name with the function. Python binds a subpackage to its parent only on first import,
# so importing it now and dropping the binding leaves the name to the function for good.
_import_module("allotment.solve")
globals().pop("solve", None)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'allotment' has no attribute '{name}'")
        return getattr(_import_module(f"allotment.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
