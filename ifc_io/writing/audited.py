"""The audited IFC: the original bytes, less any earlier results, with lines added for the new ones."""

import json
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from ankkuri.checks import VERSION
from ankkuri.checks.model.building import Model
from ankkuri.checks.results import SEVERITY, ElementResult, Results, Status
from ankkuri.checks.results.headlines import UNITS, headlines, waivers_in_words
from ankkuri.checks.results.rule_table import title_of
from ankkuri.ifc_io.reading.relations import AUDIT_SET
from ankkuri.ifc_io.step import STRING_OR_COMMENT, quoted, real
from ankkuri.ifc_io.writing.original import SEARCH, Original
from ankkuri.ifc_io.writing.step_lines import Lines, global_id, listed

_LINES_AT_ONCE = 10_000
# By the unit shown: the IFC type, the file's unit type, and the size of the unit shown in N and mm.
_MEASURES = {
    "mm": ("IFCLENGTHMEASURE", "LENGTHUNIT", 1.0),
    "mm²": ("IFCAREAMEASURE", "AREAUNIT", 1.0),
    "kN": ("IFCFORCEMEASURE", "FORCEUNIT", 1e3),
    "kNm": ("IFCTORQUEMEASURE", "TORQUEUNIT", 1e6),
}
_STATEMENT = re.compile(
    rb"#(\d+)\s*=(?:[^;'/]++|" + STRING_OR_COMMENT + rb"|/)*+;(?:\r?\n)?|" + STRING_OR_COMMENT, re.DOTALL
)
_quoted = lru_cache(maxsize=8192)(quoted)


def results_by_element(results: Results) -> dict[int, ElementResult]:
    """For each element and part. One that is part of several fastenings takes the worst."""
    found: dict[int, ElementResult] = {}
    for result in results.elements:
        for index in result._elements:
            if index not in found or SEVERITY[result.status] > SEVERITY[found[index].status]:
                found[index] = result
    return found


def audit_properties(lines: Lines, result: ElementResult, code: str, units: Mapping[str, float]) -> list[str]:
    check, utilisation = result.governing, result.utilisation
    labels = {
        "Status": result.status.value,
        "Kind": result.kind,
        "GoverningRule": check.rule,
        "GoverningCheck": title_of(check.rule),
        "Code": code,
        "LoadCase": check.case,
    }
    texts = {"Clause": check.clause, "Message": check.message, "Remedy": check.remedy}
    texts["Waiver"] = waivers_in_words(result)
    properties = [lines.value(name, "IFCLABEL", _quoted(text[:255])) for name, text in labels.items() if text]
    properties += [lines.value(name, "IFCTEXT", _quoted(text)) for name, text in texts.items() if text]
    if utilisation is not None:
        properties.append(lines.value("Utilisation", "IFCRATIOMEASURE", real(utilisation)))
    for name, value in headlines(result).items():
        ifc_type, unit_type, size = _MEASURES[UNITS[name]]
        properties.append(lines.value(name, ifc_type, real(value * size / units[unit_type])))
    return properties


def attach(lines: Lines, element: str, key: object, properties: list[str], owner: str) -> None:
    pset = lines.add(f"IFCPROPERTYSET({global_id('set', key)},{owner},'{AUDIT_SET}',$,{listed(properties)})")
    lines.add(f"IFCRELDEFINESBYPROPERTIES({global_id('relation', key)},{owner},$,$,({element}),{pset})")


def audited_ifc(source: Original, number: int, model: Model, results: Results) -> Iterator[bytes]:
    """For the file with this number, in pieces."""
    content, highest, earlier = source.content, source.highest_id, source.earlier_results
    newline = "\r\n" if b"\r\n" in content.read(0, 4096) else "\n"
    if earlier or source.is_damaged:
        head = content.read(0, source.data_end)
        if earlier:
            head = _STATEMENT.sub(lambda found: b"" if found[1] and int(found[1]) in earlier else found[0], head)
        while highest in earlier:
            highest -= 1
        if source.is_damaged:  # a new line must not take the number of one that is missing or unread
            highest = max(highest, *map(int, re.findall(rb"#(\d+)", head)))
        yield head
    else:
        yield from content.pieces(0, source.data_end)
    lines, units = Lines(highest + 1), source.units
    owner = "$"
    if source.needs_owner:
        owner = f"#{source.owner}" if source.owner else lines.owner_history(VERSION)

    searches: dict[tuple[str, str], list[str]] = {}
    for index, result in sorted(results_by_element(results).items()):
        element = model.elements[index]
        if element.source == number:
            properties = audit_properties(lines, result, results.code, units)
            attach(lines, f"#{element.entity}", (element.global_id, element.entity), properties, owner)
            if len(lines.lines) > _LINES_AT_ONCE:
                yield lines.taken(newline)
            if result.status != Status.PASS:
                searches.setdefault(("Status", result.status.value), []).append(f"#{element.entity}")
            if result.status in (Status.FAIL, Status.REVIEW):
                searches.setdefault(("GoverningRule", result.governing.rule), []).append(f"#{element.entity}")
    project = source.project_id
    for (name, value), members in sorted(searches.items()):
        query = f'IfcElement, {AUDIT_SET}.{name}="{value}"' + (
            f", {AUDIT_SET}.Status=/fail|review/" if name != "Status" else ""
        )
        description = quoted(json.dumps({"type": "BBIM_Search", "query": query}))
        group = lines.add(
            f"IFCGROUP({global_id('search', project, number, value)},{owner},'{SEARCH}{value}',{description},$)"
        )
        guid = global_id("found", project, number, value)
        lines.add(f"IFCRELASSIGNSTOGROUP({guid},{owner},$,$,{listed(members)},$,{group})")

    yield lines.taken(newline)
    yield from content.pieces(source.data_end, content.size)
