"""The products that an audit knows, and how they are recognised in a model's texts."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ankkuri.checks.catalogues.inserts import INSERT_KINDS, InsertFamily, InsertSize
from ankkuri.checks.catalogues.products import (
    AnchorFamily,
    AnchorSize,
    Family,
    InConcrete,
    PlateFamily,
    PlateSize,
    built_in_family,
)
from ankkuri.checks.errors import InputError, suggestion
from ankkuri.checks.model.inputs import squash

DATA = Path(__file__).parent
BUILT_IN = ("sbkl.toml", "hst.toml", "hit-hy-200-v3.toml", "hpm-l.toml")
_GAP = r"[\s_.-]*"
_PLATE_SIZE = re.compile(
    r"(?<!\d)(\d{2,3}?)(?:\s*(?:mm)?\s*[x×*/_ -]\s*|(?=\d{3}(?!\d)))(\d{2,3})(?!\d)", re.IGNORECASE
)
_THREAD = re.compile(r"(?<![a-z])M\s?(?P<d>\d{1,2})(?!\d)", re.IGNORECASE)
_RUN_ON_THREAD = re.compile(r"M\s?(?P<d>\d{1,2})(?!\d)", re.IGNORECASE)
_SAME_SIZE = 0.6  # mm
_KEYS = sorted(
    {
        key
        for table in (PlateFamily, PlateSize, AnchorFamily, AnchorSize, InConcrete, InsertFamily, InsertSize)
        for key in (each.name for each in fields(table))
    }
)


@dataclass(frozen=True, eq=False)
class PlateProduct:
    family: PlateFamily
    size: PlateSize
    variant: str

    @property
    def name(self) -> str:
        return f"{self.variant} {self.size.B:g}x{self.size.L:g}"


@dataclass(frozen=True, eq=False)
class AnchorProduct:
    family: AnchorFamily
    size: AnchorSize
    variant: str

    @property
    def name(self) -> str:
        return (self.family.designation or self.variant + " M{d}").replace("{d}", f"{self.size.d:g}")

    def in_concrete(self, cracked: bool) -> InConcrete | None:
        return self.size.cracked if cracked else self.size.uncracked

    @property
    def tip(self) -> float:
        """How far the steel reaches past h_ef. With no `h_nom`, it is taken to fill its hole."""
        size = self.size
        return (size.h_nom or size.hole_depth or size.hef + (size.head_thickness or 0)) - size.hef

    def hole_depth(self, hef: float) -> float:
        return hef + (self.size.hole_depth or self.size.hef) - self.size.hef

    def h_min(self, hef: float) -> float:
        return max(self.size.h_min, hef + self.size.h_below, self.size.h_per_hef * hef)

    def splitting(self, hef: float, thickness: float) -> tuple[float, float]:
        """c_cr,sp, and the thickness that it is given for, so that a thick member is not credited twice."""
        if self.size.c_cr_sp:
            return self.size.c_cr_sp, self.h_min(hef)
        thicknesses, distances = hef * np.array(self.family.splitting).T
        given_for = max(self.h_min(hef), min(thickness, float(thicknesses[-1])))
        return float(np.interp(thickness, thicknesses, distances)), given_for


@dataclass(frozen=True)
class UnknownSize:
    """A known family in a size that its catalogue does not have."""

    reason: str
    post_installed: bool = False  # or it may be, so its modelled shape says nothing of its resistance


@dataclass(frozen=True)
class Uncatalogued(UnknownSize):
    """A product that is known only by name."""

    as_modelled: bool = False  # EN 1992-4 on its modelled shape is a whole check of it


def parse_family(data: Mapping[str, Any], place: str) -> Family | InsertFamily:
    from pydantic import TypeAdapter, ValidationError

    data = {**data, **{key: str(data[key]).strip().lower() for key in ("kind", "method") if key in data}}
    data |= {"format": 1} if data.get("format") == "1" else {}
    if not data.get("size"):
        raise InputError(f"{place}: it needs at least one [[size]]")
    if data.get("kind") not in ("plate", "anchor", *INSERT_KINDS):
        raise InputError(f'{place}: kind must be "plate", "anchor", "socket", "lifter" or "channel"')
    try:
        if data["kind"] in INSERT_KINDS:
            return TypeAdapter(InsertFamily).validate_python(data)
        return TypeAdapter[Family](PlateFamily if data["kind"] == "plate" else AnchorFamily).validate_python(data)
    except ValidationError as error:
        first = min(error.errors(), key=lambda each: each["type"] != "unexpected_keyword_argument")
        parts = (f"number {part + 1}" if isinstance(part, int) else part for part in first["loc"])
        path = ", ".join(parts).replace(", number", " number")
        cause = {
            "missing": "is missing",
            "unexpected_keyword_argument": f"no such key; {suggestion(path.rpartition(' ')[2], _KEYS)}",
        }.get(first["type"])
        cause = cause or first["msg"].removeprefix("Value error, ")
        raise InputError(f"{place}: {path + ': ' if path else ''}{cause}") from None


def _letters(name: str) -> str:
    return _GAP.join(map(re.escape, re.findall(r"[^\W_]", name)))


def _pattern(name: str) -> str:
    """Any spacing, but not the start of a longer name: HST3 is no HST, and SBKL200 is an SBKL."""
    if "{d}" in name:
        before, after = map(_letters, name.split("{d}"))
        return rf"(?<![a-z]){before}{_GAP}m?(?P<d>\d{{1,2}})(?!\d)[\s_./-]*{after}(?![a-z]|\s*=)"
    return rf"(?<![a-z]){_letters(name)}(?=$|[^a-z0-9]|m\s?\d|\d\d)"


def _is_named(name: str, texts: Iterable[str]) -> bool:
    return any(re.search(_pattern(name), text, re.IGNORECASE) for text in texts)


def _spellings(family: Family) -> list[tuple[str, str]]:
    """Each way of writing it, with the variant that it stands for."""
    if isinstance(family, PlateFamily):
        return [(name, name) for name in dict.fromkeys((family.name, *family.stainless))]
    variants = list(dict.fromkeys(each.product or family.name for each in family.size))
    others = [*family.other_names, *([family.designation] if family.designation else [])]
    return [(name, name) for name in variants] + [(name, variants[0]) for name in others]


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / name).read_text(encoding="utf-8"))


def _known_by_name(name: str, kind: str) -> Uncatalogued:
    if kind == "as_modelled":
        return Uncatalogued(f"{name} has no catalogue here, and is checked as modelled.", as_modelled=True)
    if kind == "cast_in":
        return Uncatalogued(f"No catalogue has this {name}, so its own limits and resistances are not checked.")
    return Uncatalogued(f"It is post-installed ({name}), and no catalogue has it.", post_installed=True)


class Catalogue:
    """The user's families come first, so one with a built-in name replaces it."""

    def __init__(self, extra: Sequence[Family | InsertFamily] = ()) -> None:
        self._extra = [each for each in extra if not isinstance(each, InsertFamily)]
        self.inserts = [each for each in extra if isinstance(each, InsertFamily)]

    @cached_property
    def _variants(self) -> list[tuple[re.Pattern[str], str, Family]]:
        built_in = [built_in_family(_read(name)) for name in BUILT_IN]
        replaced = {squash(family.name) for family in self._extra}
        found = [
            (name, variant, family)
            for family in (*self._extra, *built_in)
            for name, variant in _spellings(family)
            if family in self._extra or name == variant or squash(family.name) not in replaced
        ]
        return [
            (re.compile(_pattern(name), re.IGNORECASE), variant, family)
            for name, variant, family in sorted(found, key=lambda each: -len(each[0]))
        ]

    @cached_property
    def _names(self) -> list[tuple[str, str, str]]:
        """Of products with no catalogue, each squashed, as written, and with its kind."""
        return [(squash(name), name, kind) for kind, names in _read("names.toml").items() for name in names]

    def _uncatalogued(self, texts: list[str], successor_of: str = "") -> Uncatalogued | None:
        """With `successor_of`, only a name that goes on from that one, as "HST 3" does from HST."""
        stem, text = squash(successor_of), "\n|".join(texts)
        letters = squash(text)
        for squashed, name, kind in self._names:
            if squashed in letters and squashed.startswith(stem) and squashed != stem and _is_named(name, [text]):
                return _known_by_name(name, kind)
        return None

    def find(
        self, labels: Iterable[str], sides: tuple[float, float] | None = None, diameter: float | None = None
    ) -> PlateProduct | AnchorProduct | UnknownSize | None:
        """The product that any of the texts names. Where they give no size, the modelled one stands in."""
        texts = list(labels)
        for pattern, variant, family in self._variants:
            if naming := [text for text in texts if pattern.search(text)]:
                if isinstance(family, PlateFamily):
                    return _plate(family, variant, naming, sides)
                if successor := self._uncatalogued(texts, successor_of=variant):
                    return successor
                if other := next((each for each in family.not_with if _is_named(each, texts)), None):
                    return _known_by_name(f"{variant} with {other}", "cast_in" if family.cast_in else "post_installed")
                stated = _stated_size(pattern, naming)
                return _anchor(family, variant, stated or diameter or 0, modelled=not stated)
        return self._uncatalogued(texts)


def _plate(
    family: PlateFamily, variant: str, texts: list[str], sides: tuple[float, float] | None
) -> PlateProduct | UnknownSize:
    stated = [found for text in texts if (found := _PLATE_SIZE.search(text))]
    wanted = sorted((float(stated[0][1]), float(stated[0][2])) if stated else sides or (0, 0))
    for size in family.size:
        if abs(size.B - wanted[0]) <= 5 and abs(size.L - wanted[1]) <= 5:
            return PlateProduct(family, size, variant)
    known = ", ".join(f"{size.B:g}x{size.L:g}" for size in family.size)
    return UnknownSize(f"{variant} has no size {wanted[0]:.0f}x{wanted[1]:.0f}; its sizes are {known}.")


def _stated_size(pattern: re.Pattern[str], texts: list[str]) -> float | None:
    """In its designation, or after an M. One that ends a word, as in "item 12", is the last resort."""
    for each in (pattern, _THREAD, _RUN_ON_THREAD):
        for text in texts if "d" in each.groupindex else ():
            if found := each.search(text):
                return float(found["d"])
    return None


def _anchor(family: AnchorFamily, variant: str, wanted: float, *, modelled: bool) -> AnchorProduct | UnknownSize:
    sizes = [size for size in family.size if (size.product or family.name) == variant]
    for size in sizes:
        if abs(size.d - wanted) <= _SAME_SIZE or (modelled and abs((size.shank or size.d) - wanted) <= _SAME_SIZE):
            return AnchorProduct(family, size, variant)
    known = ", ".join(f"M{each.d:g}" for each in sizes)
    lack = f"has no size M{wanted:.0f}" if wanted else "needs a size"
    return UnknownSize(f"{variant} {lack}; its sizes are {known}.", post_installed=not family.cast_in)
