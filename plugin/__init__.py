"""Audits every anchorage in an IFC model. The names in `__all__` are the public interface; all else is private."""

from ankkuri.api import audit
from ankkuri.checks import VERSION as __version__
from ankkuri.checks.errors import InputError
from ankkuri.checks.results import Check, ElementResult, Given, Results, Status, Step, Summary

__all__ = [
    "Check",
    "ElementResult",
    "Given",
    "InputError",
    "Results",
    "Status",
    "Step",
    "Summary",
    "__version__",
    "audit",
]
