"""The one error that users see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """An input cannot be used. The message names the file, the place and the cause."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """What to tell someone who typed `word` where one of `known` belongs."""
    by_case = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_case, n=1, cutoff=0.7)
    return f"did you mean {by_case[close[0]]}?" if close else f"use one of: {', '.join(by_case.values())}"
