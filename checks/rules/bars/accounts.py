"""Gives every end of every bar one account, and keeps a bar with an open end from passing."""

from collections import Counter
from collections.abc import Iterator, Mapping
from enum import StrEnum
from functools import lru_cache, partial

import numpy as np

from ankkuri.checks.geometry.arrays import points
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.layer_mates import find_mates
from ankkuri.checks.measure.runs import Run, Where
from ankkuri.checks.recognise.couplers import End
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.results import Check, Mark, Status
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.bars.anchorage import check_run
from ankkuri.checks.rules.bars.bar_ends import path_marks, stress_rows
from ankkuri.checks.rules.bars.curtailment import Free, Tip, Undecided, Verdict, in_hogging, in_sagging
from ankkuri.checks.rules.bars.edge_ends import at_edge
from ankkuri.checks.rules.bars.forces import Forces
from ankkuri.checks.rules.bars.interruptions import (
    LONGEST_STARTER,
    butt_joint,
    left_alone,
    short_of_pad_edge,
    uncrossed_junction,
    uncrossed_support,
)
from ankkuri.checks.rules.bars.loose_ends import within_concrete
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.outcomes import Answered, Ends, Finding, Outcome

_SHOWN = 300.0  # mm of a loose end in its picture
_DEVICE = "The strength of couplers, connectors and welds is taken as that of their bars"


class Account(StrEnum):
    ANCHORED = "anchored"
    LAPPED = "lapped"
    COUPLED = "coupled"
    LINK = "link"
    FREE = "free"
    OPEN = "open"


def check_ends(basis: Basis, forces: Forces) -> Iterator[Outcome]:
    structure, survey = basis.structure, basis.survey
    owners = structure.bars.owner.tolist()
    yield from forces.answered
    tips, at_edges = _tips(basis, forces)
    runs = survey.runs
    marks = path_marks(basis, *([getattr(run, name) for run in runs] for name in ("station", "sense", "length")))
    short_in_pads = dict(_short_in_pads(forces, tips))
    verdicts: dict[End, Verdict] = dict(short_in_pads)
    anchored: set[End] = set()
    for number, run in enumerate(runs):
        end, tip = (run.bar, run.sense), tips.get((run.bar, run.sense)) if not run.loop else None
        if end in short_in_pads or run.stops_before_section:
            continue
        if tip and (instead := _instead_of_length(forces, run, tip)):
            verdicts[end] = instead
        elif run not in forces.spare and (forces.demands[run] or run.where != Where.PAD_EDGE):
            outcomes = list(check_run(basis, forces, run, mark=partial(marks, number)))
            yield from outcomes
            anchored.update([end] * (not run.loop))
            is_sound = all(each.check.status == Status.PASS for each in outcomes if isinstance(each, Finding))
            if tip and is_sound and (further := _past_the_section(run, tip)):
                verdicts[end] = further

    held = survey.held_by_steel
    lapped = set(zip(survey.laps.bar.tolist(), survey.laps.sense.tolist()))
    lapped -= survey.overlapping_at_supports & anchored
    reasons: dict[int, Counter[tuple[Account, str, str]]] = {}
    for bar in np.flatnonzero(~structure.is_link).tolist():
        tally = reasons.setdefault(owners[bar], Counter())
        for end in ((bar, -1), (bar, 1)):
            verdict = verdicts.get(end)
            if verdict is None and end not in held and end not in lapped and end not in anchored:
                verdict = _loose(basis, end, tips.get(end), at_edge=at_edges.get(end))
            if isinstance(verdict, Check):
                course = survey.last_courses[end]
                yield Finding(owners[bar], course.member, verdict, partial(_tip_mark, basis, course))
                yield Answered(stress_rows(basis, bar) if verdict.case else (), ("sigma_sd",))
            tally[_account(verdict, held=end in held, lapped=end in lapped)] += 1
    links = np.bincount(structure.bars.owner[structure.is_link], minlength=len(structure.model.elements))
    for owner in np.flatnonzero(links).tolist():
        reasons.setdefault(owner, Counter())[Account.LINK, "", ""] = 2 * int(links[owner])
    for owner, tally in reasons.items():
        counts, check = _summed_up(tuple(sorted(tally.items())))
        yield Ends(owner, counts)
        if check:
            yield Finding(owner, -1, check)


def _tips(basis: Basis, forces: Forces) -> tuple[dict[End, Tip], dict[End, Verdict]]:
    """The ends whose verdict depends on the other bars of their layer, and the verdicts of those at an edge."""
    structure, survey = basis.structure, basis.survey
    runs = [run for run in survey.runs if not run.loop]
    plain = {(run.bar, run.sense) for run in runs if run not in forces.spare and not _needs_its_layer(structure, run)}
    settled = (plain | survey.lapped_whole | set(structure.couplings)) - {
        (run.bar, run.sense) for run in runs if _may_be_hanger(run) or run.stops_before_section
    }
    wanted = {end: course for end, course in survey.last_courses.items() if end not in settled}
    with_runs = {(run.bar, run.sense) for run in runs if run.course}
    loose = ((end, at_edge(survey, course)) for end, course in wanted.items() if end not in with_runs)
    at_edges = {end: verdict for end, verdict in loose if verdict}
    wanted = {end: course for end, course in wanted.items() if end not in at_edges}
    mates = find_mates(structure, list(wanted.values()), survey.main_legs)
    return {end: Tip(forces, course, layer) for (end, course), layer in zip(wanted.items(), mates)}, at_edges


def _short_in_pads(forces: Forces, tips: Mapping[End, Tip]) -> Iterator[tuple[End, Check]]:
    for run in forces.ends:
        tip = tips.get((run.bar, run.sense)) if run.stops_before_section else None
        if tip and (short := short_of_pad_edge(tip, loaded=bool(forces.demands[run]))):
            yield (run.bar, run.sense), short


def _may_be_hanger(run: Run) -> bool:
    return run.top and run.where == Where.INNER_SUPPORT and not run.passed


def _needs_its_layer(structure: Structure, run: Run) -> bool:
    """A bar that starts from a support or a joint must also reach far enough from it."""
    is_main_bar = bool(run.length > LONGEST_STARTER * structure.bars.diameter[run.bar])
    if run.course is None:  # it comes in through a surface or a coupler
        return is_main_bar
    if not run.course.spanning:
        return run.passed or (is_main_bar and not run.course.ends_at_edge)
    return _may_be_hanger(run) or (run.passed and run.top)


def _instead_of_length(forces: Forces, run: Run, tip: Tip) -> Verdict | None:
    """For a bar that other bars relieve at its section."""
    support = run.abutment
    if support is None or run.course is None or run.course.leg != tip.course.leg:
        return None
    if run in forces.spare:
        behind = tip.course.supports_round(support.low)[0] if run.where == Where.END_SUPPORT else None
        return in_sagging(tip, behind, support) if behind else Free("the other bars carry the force at its section")
    if _may_be_hanger(run) and not stress_rows(forces.basis, run.bar):
        own = float(forces.basis.structure.bars.area[run.bar])
        if tip.mates.area_across(support.low, support.high) >= own:
            return Free("a hanger beside the top bars that cross the support")
    return None


def _past_the_section(run: Run, tip: Tip) -> Verdict | None:
    """A bar that is long enough from its section must also outlast the moment, and reach what its member joins."""
    course = tip.course
    if run.course is None:
        found = within_concrete(tip)
        return found if isinstance(found, Check) and found.status != Status.PASS else None
    if not course.spanning:
        return uncrossed_junction(tip) or butt_joint(tip) or left_alone(tip, past_joint=run.length)
    if not (run.top and run.passed and run.abutment and run.course and run.course.leg == course.leg):
        return None
    ahead = course.supports_round(course.reach)[1]
    if ahead and run.where == Where.END_SUPPORT and tip.forces.ends[run].in_slab:
        return uncrossed_support(tip, run.abutment, ahead)  # a slab's span does not rely on its edge's fixity
    verdict = uncrossed_support(tip, run.abutment, ahead) or in_hogging(tip, run.abutment, ahead)
    return None if isinstance(verdict, Check) and verdict.status == Status.PASS else verdict


def _loose(basis: Basis, end: End, tip: Tip | None, *, at_edge: Verdict | None) -> Verdict:
    structure, bar = basis.structure, end[0]
    if structure.hosting.host[bar] < 0:
        return Undecided("it has no concrete round it, and laps with no bar")
    if end in basis.survey.standing_out:
        return Undecided("it stands out of the concrete, and laps with no bar; model what it joins")
    course = basis.survey.last_courses.get(end)
    if course is None:
        return Undecided("the bar has no straight length in the concrete; check it by hand")
    return within_concrete(tip) if tip else at_edge or Undecided("it ends past no section")


def _account(verdict: Verdict | None, *, held: bool, lapped: bool) -> tuple[Account, str, str]:
    """With its reason and its assumption."""
    if isinstance(verdict, Undecided):
        return Account.OPEN, verdict.reason, ""
    if held:
        return Account.COUPLED, "", _DEVICE
    if lapped:
        return Account.LAPPED, "", ""
    return (Account.FREE, *verdict) if isinstance(verdict, Free) else (Account.ANCHORED, "", "")


@lru_cache(maxsize=4096)
def _summed_up(tally: tuple[tuple[tuple[Account, str, str], int], ...]) -> tuple[Mapping[str, int], Check | None]:
    """Links have a rule of their own."""
    counts, sheet = dict.fromkeys((each.value for each in Account), 0), Sheet("bar.ends")
    told: list[str] = []
    for (account, reason, assumption), count in sorted(tally, key=lambda each: (each[0][0] != Account.OPEN, -each[1])):
        counts[account] += count
        if account != Account.OPEN or not told:
            total = sum(number for key, number in tally if key[0] == account) if account == Account.OPEN else count
            told.append(f"{total} {account}{f' ({reason})' if reason else ''}")
        if assumption:
            sheet.assume(assumption)
    if counts[Account.LINK] == sum(counts.values()):
        return counts, None
    message = f"Ends: {'; '.join(told)}."
    return counts, sheet.skip(message) if counts[Account.OPEN] else sheet.close(Status.PASS, None, message)


def _tip_mark(basis: Basis, course: Course) -> Mark:
    stations = np.array([course.station_at(max(course.length - _SHOWN, 0)), course.station_at(course.length)])
    path = basis.structure.bars.lines.locate(stations, np.array([course.leg] * 2))[0]
    return Mark(points(path), course.left, "stops here")
