"""Design loads, and the columns that they are given in."""

from collections.abc import Mapping
from dataclasses import dataclass

from ankkuri.checks.inputs import squash

Vector = tuple[float, float, float]

# The unit that each column has unless its header says otherwise.
NUMBER_COLUMNS = {
    **dict.fromkeys(("N", "V", "Fx", "Fy", "Fz", "P"), "kN"),
    **dict.fromkeys(("M", "T", "Mx", "My", "Mz"), "kNm"),
    "sigma_sd": "MPa",
    "at": "mm",
    "pad": "mm",
}
TEXT_COLUMNS = ("element", "case", "end", "stage")
TO_INTERNAL = {"kN": 1e3, "kNm": 1e6, "MPa": 1.0, "mm": 1.0}
_COLUMN_OF = {squash(name): name for name in (*NUMBER_COLUMNS, *TEXT_COLUMNS)}
_COLUMN_OF |= {squash(name) + end: name for name in NUMBER_COLUMNS for end in ("ed", "sd", "d") if name[0].isupper()}
_COLUMN_OF |= {"σsd": "sigma_sd", "sigma": "sigma_sd", "loadcase": "case", "globalid": "element", "guid": "element"}


def column_named(name: str) -> str | None:
    """`N` for `n`, `NEd` or `N_Ed`."""
    return _COLUMN_OF.get(squash(name))


@dataclass(frozen=True, slots=True)
class Load:
    """One row: an element and a load case, in N, mm and MPa. `place` is where the user wrote it."""

    element: str
    case: str
    place: str
    values: tuple[tuple[str, float], ...]
    end: int | None = None
    erection: bool = False

    def get(self, column: str) -> float | None:
        return next((value for name, value in self.values if name == column), None)

    def vector(self, letter: str) -> Vector:
        return self.get(letter + "x") or 0.0, self.get(letter + "y") or 0.0, self.get(letter + "z") or 0.0

    @property
    def columns(self) -> frozenset[str]:
        return frozenset(name for name, _ in self.values)


def make_load(texts: Mapping[str, str], values: Mapping[str, float], place: str) -> Load:
    """A row from its cells. The ValueError gives the cause; the caller adds the place."""
    if values.keys() & {"N", "V", "M", "T"} and values.keys() & {"Fx", "Fy", "Fz", "Mx", "My", "Mz"}:
        raise ValueError("give either N, V, M, T or Fx to Mz, not both")
    if values.keys() & {"P", "at", "pad"} and not (values.keys() >= {"P", "at", "pad"} and values["pad"] > 0):
        raise ValueError("a point load needs all of P, at and pad")
    ends = {"": None, "both": None, "1": 1, "start": 1, "2": 2, "end": 2}
    stages = {"": False, "final": False, "erection": True}
    end, stage = texts.get("end", "").lower(), texts.get("stage", "").lower()
    if end not in ends:
        raise ValueError(f"end is '{texts['end']}'; use 1, 2 or nothing for both")
    if stage not in stages:
        raise ValueError(f"stage is '{texts['stage']}'; use erection, final or nothing")
    case = texts.get("case") or "ULS"
    return Load(texts.get("element", ""), case, place, tuple(values.items()), ends[end], stages[stage])
