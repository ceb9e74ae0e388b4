"""What a fault repeats on: a bar's shape, a fastening's detail or a member's size. Equal ones get equal words."""

import sys
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ankkuri.checks.recognise.anchors import AnchorKind
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.structure import Structure

_TURN_STEP = 45  # degrees; bars whose bends add up to the same multiple have one shape
_FASTENINGS = {"embed": "cast-in plates", "base_plate": "base plates", "anchor": "anchor plates"}


class Subject(NamedTuple):
    """Both are in the plural."""

    family: str
    exact: str


OTHER = Subject("other elements", "other elements")


def subjects(structure: Structure) -> dict[int, Subject]:
    """By the element's index."""
    found = _bar_shapes(structure)
    for member in structure.members.members:
        size = "×".join(f"{side:.0f}" for side in member.mesh.box.size[::-1])
        family = _class_in_words(member.element.ifc_class)
        found[member.element.index] = Subject(family, f"{family} {size}")
    return found | {fastening.element.index: _detail(fastening) for fastening in structure.fastenings}


def details_in_words(structure: Structure, alike: Mapping[int, Subject]) -> dict[int, str]:
    """The subjects, and for a bar also the member that it belongs to."""
    details = {index: subject.exact for index, subject in alike.items()}
    members = [alike[member.element.index].exact for member in structure.members.members]
    owners, first = np.unique(structure.bars.owner, return_index=True)
    for owner, host in zip(owners.tolist(), structure.hosting.host[first].tolist()):
        if host >= 0:
            details[owner] = sys.intern(f"{details[owner]} in {members[host]}")
    return details


def _class_in_words(ifc_class: str) -> str:
    known = ("Beam", "Column", "Slab", "Wall", "Footing", "Pile")
    return next((f"{name.lower()}s" for name in known if ifc_class.startswith(f"Ifc{name}")), "members")


def _bar_shapes(structure: Structure) -> dict[int, Subject]:
    """An element's first bar stands for the others."""
    bars = structure.bars
    owners, first = np.unique(bars.owner, return_index=True)
    turning = np.degrees(np.bincount(bars.lines.bar, bars.lines.angle, len(bars)))[first]
    turns = (np.nan_to_num(turning) / _TURN_STEP).round() * _TURN_STEP
    columns = (owners, bars.diameter[first].round(1), turns, structure.is_link[first])
    return {
        owner: _bar_shape(diameter, turn, is_link)
        for owner, diameter, turn, is_link in zip(*(column.tolist() for column in columns))
    }


@lru_cache(maxsize=1024)
def _bar_shape(diameter: float, turn: float, is_link: bool) -> Subject:
    shape = "links" if is_link else f"bars with {turn:.0f}° of bends" if turn else "straight bars"
    return Subject("bars", f"Ø{diameter:g} {shape}")


def _detail(fastening: Fastening) -> Subject:
    if fastening.listed_as:
        return Subject(f"{fastening.listed_as}s", f"{fastening.listed_as}s{_size_of_insert(fastening)}")
    plate, rods = fastening.plate, _anchors_in_words(fastening)
    if plate is None:
        return Subject("anchors", f"groups of {rods}" if len(fastening.anchors) > 1 else rods or "anchors")
    family = _FASTENINGS.get(fastening.kind, "plates")
    size = "×".join(f"{side:.0f}" for side in (*sorted(plate.sides, reverse=True), plate.thickness))
    return Subject(family, f"{family} {size}" + (f" on {rods}" if rods else ""))


def _size_of_insert(insert: Fastening) -> str:
    return "".join(f" Ø{anchor.diameter:.0f}, {anchor.depth:.0f} mm deep" for anchor in insert.anchors)


def _anchors_in_words(fastening: Fastening) -> str:
    if not fastening.anchors:
        return ""
    first = fastening.anchors[0]
    size = first.kind.value if first.kind == AnchorKind.FLAT else f"Ø{first.diameter:.0f}"
    count = len(fastening.anchors)
    return f"{count if count > 1 else 'single'} {size} anchors {first.depth:.0f} mm deep"
