"""The summary of an audit, as lines for one screen or in full."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ankkuri.checks.results import Cause, Results, Summary
from ankkuri.checks.results.ends import ends_in_words

SCREEN = 23  # lines; the command adds one that names the folder
_LEAST_CAUSES = 3
_MOST_LISTED = 3  # of gaps, waivers and warnings
_MOST_WEAKEST = 10
_INDENT = 15


class Line(NamedTuple):
    text: str
    style: str = ""
    status: str = ""  # set before the text, in its colour


def summary_lines(results: Results, *, width: int, full: bool) -> list[Line]:
    """The causes take the room that the rest leaves."""
    summary = results.summary
    read = ", ".join(f"{count} {name}" for name, count in summary.read.items())
    statuses = ", ".join(f"{count} {name.replace('_', ' ')}" for name, count in summary.statuses.items())
    head = [Line(f"{', '.join(results.models)} to {results.code}: {read}", "bold"), Line(f"Elements: {statuses}.")]
    if full:
        causes = [line for cause in summary.causes for line in _cause(cause, width)]
        return [
            *head,
            *_causes_heading(summary),
            *causes,
            *_weakest(summary, None, None),
            *_rest(results, width=None, most=None),
        ]
    rest = list(_rest(results, width=width, most=_MOST_LISTED))
    room = SCREEN - 2 - sum(len(textwrap.wrap(line.text, width)) for line in (*head, *rest))
    causes = _worst_causes(summary.causes, width, room - bool(summary.weakest))
    weakest = _weakest(summary, width, max(min(room + 1 - len(causes), _MOST_WEAKEST), 0))
    return [*head, *_causes_heading(summary), *causes, *weakest, *rest]


def _weakest(summary: Summary, width: int | None, most: int | None) -> list[Line]:
    """Each says its rank, so that a list which is cut short needs no line to say so."""
    lines = []
    for rank, each in enumerate(summary.weakest[:most], 1):
        named = (each.example or each.detail) + f" and {len(each.elements) - 1} more" * (len(each.elements) > 1)
        lines.append(Line(_fitted(f"Keeps least, {rank} of {len(summary.weakest)}: {each.message} ({named})", width)))
    return lines


def _causes_heading(summary: Summary) -> list[Line]:
    return [Line(f"Causes: {len(summary.causes)}, the worst for safety first", "bold")] if summary.causes else []


def _cause(cause: Cause, width: int) -> list[Line]:
    subject = cause.example if len(cause.elements) == 1 else cause.subject
    finding = cause.message.partition(" For review:")[0].rstrip(".")
    first, *more = textwrap.wrap(f"{cause.heading}, {subject}: {finding}.", max(width - _INDENT, 20))
    more += textwrap.wrap(f"{cause.remedy} [{cause.rule}]".strip(), max(width - _INDENT, 20))
    return [
        Line(f"{len(cause.elements):>7}  {first}", status=cause.status.value),
        *(Line(" " * _INDENT + text) for text in more),
    ]


def _worst_causes(causes: Sequence[Cause], width: int, room: int) -> list[Line]:
    lines: list[Line] = []
    for number, cause in enumerate(causes):
        own = _cause(cause, width)
        if number >= _LEAST_CAUSES and len(lines) + len(own) > room:
            left = Counter[str]()
            for each in causes[number:]:
                left[each.heading] += len(each.elements)
            listed = ", ".join(f"{heading} ({count})" for heading, count in left.items())
            return [*lines, Line(_fitted(f"  and {len(causes) - number} more (--full): {listed}", width))]
        lines += own
    return lines


def _fitted(text: str, width: int | None) -> str:
    """Cut between words, so never inside a number."""
    return text if width is None or len(text) <= width else text[: width - 3].rpartition(" ")[0] + " ..."


def _some(label: str, texts: Sequence[str], most: int | None) -> list[str]:
    left = len(texts[most:]) if most else 0
    return [f"{label}: {text}" for text in texts[:most]] + [f"  and {left} more (--full)"] * (left > 0)


def _counts(label: str, counts: Mapping[str, int], width: int | None) -> list[Line]:
    texts = [f"{text} ({count})" for text, count in counts.items()]
    if width is None:
        return [Line(f"{label}: {text}") for text in texts]
    return [Line(_fitted(f"{label}: {'; '.join(texts)}", width))] if texts else []


def _whose(gap: Cause) -> str:
    return gap.example if len(gap.elements) == 1 else f"{len(gap.elements)} {gap.subject}"


def _rest(results: Results, *, width: int | None, most: int | None) -> Iterator[Line]:
    """With a width, lines that the report repeats are cut to it. Warnings and the reasons for waivers never are."""
    summary = results.summary
    gaps = [f"{_whose(gap)}. {gap.heading}: {gap.message} {gap.remedy}" for gap in summary.gaps]
    shown = most and (1 if len(summary.causes) > _LEAST_CAUSES else 2 * most)
    yield from (Line(_fitted(text.rstrip(), width)) for text in _some("Not checked", gaps, shown))
    waived = [f"{each.title} ({len(each.elements)}): {each.reason}" for each in summary.waivers]
    yield from (Line(text, "yellow") for text in _some("Waived", waived, most))
    if ends := ends_in_words(summary.ends):
        yield Line(ends)
    yield from _counts("Assumed", summary.assumptions, width)
    if summary.matching:
        yield Line(f"Loads: {', '.join(f'{count} {text}' for text, count in summary.matching.items())}.")
    yield from _counts("Left out", summary.left_out, width)
    if summary.surplus_steel_kg is not None:
        yield Line(f"Steel beyond what anchorage and laps need under the given loads: {summary.surplus_steel_kg:g} kg")
    if summary.topics is not None:
        topics = (f"{n} {name}" for name, n in summary.topics.items() if n or name in ("new", "fixed", "remaining"))
        yield Line(f"BCF topics: {', '.join(topics)}")
    yield from (Line(text, "yellow") for text in _some("Warning", summary.warnings, most))
    if not results.elements:
        yield Line("Nothing was found to audit: the model has no bars and no fastenings.", "yellow")
