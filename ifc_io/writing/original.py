"""What the writers need of a file, so that its parsed form can be let go after reading."""

from collections.abc import Mapping
from dataclasses import dataclass

from ankkuri.ifc_io.reading.relations import AUDIT_SET
from ankkuri.ifc_io.spool import Spool
from ankkuri.ifc_io.step import Entity, Source
from ankkuri.ifc_io.units import read_units

SEARCH = "Ankkuri: "  # begins the name of a saved search


@dataclass(frozen=True, eq=False, kw_only=True)
class Original:
    name: str
    content: Spool
    data_end: int  # where new lines go
    is_damaged: bool
    project_id: str
    units: Mapping[str, float]
    highest_id: int
    earlier_results: set[int]
    needs_owner: bool  # IFC2X3 asks an owner history of everything
    owner: int | None  # the id of one that the file has


def original_of(source: Source) -> Original:
    file = source.file
    return Original(
        name=source.name,
        content=source.content,
        data_end=source.data_end,
        is_damaged=bool(source.damage),
        project_id=str(file.by_type("IfcProject")[0].get_argument(0)),
        units=read_units(source),
        highest_id=file.get_max_id(),
        earlier_results=_earlier_results(source),
        needs_owner=file.schema == "IFC2X3",
        owner=next((each.id() for each in file.by_type("IfcOwnerHistory")), None),
    )


def _earlier_results(source: Source) -> set[int]:
    """The ids of what an earlier audit added, found by name since another program may have renumbered them."""
    if b"Ankkuri" not in source.content:
        return set()
    file = source.file
    named = [each for each in file.by_type("IfcPropertySet") if each.get_argument(2) == AUDIT_SET]
    named += [
        each
        for each in file.by_type("IfcGroup")
        if str(each.Name).startswith(SEARCH) and "BBIM_Search" in str(each.Description)
    ]
    ids = {each.id() for each in named}
    ids |= {
        link.id()
        for each in named
        for link in file.get_inverse(each)
        if link.is_a("IfcRelationship") and _relates_only(link, ids)
    }
    # What another program has tied into something else of its own must stay.
    ids -= {each.id() for each in named if not all(user.id() in ids for user in file.get_inverse(each))}
    values = {
        value.id(): value for each in named if each.id() in ids for value in getattr(each, "HasProperties", None) or ()
    }
    return ids | {key for key, value in values.items() if all(user.id() in ids for user in file.get_inverse(value))}


def _relates_only(link: Entity, ids: set[int]) -> bool:
    target = getattr(link, "RelatingPropertyDefinition", None) or getattr(link, "RelatingGroup", None)
    return target is not None and hasattr(target, "id") and target.id() in ids
