"""Anchorage: finds the force at each critical section and has each bar's end judged for it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ankkuri.checks.ends import BarEnd, Head, Surroundings
from ankkuri.checks.formulas import b4, beams, bond
from ankkuri.checks.formulas.strength import STEEL_DENSITY, circle
from ankkuri.checks.geometry.arrays import unit
from ankkuri.checks.inputs import Inputs
from ankkuri.checks.loads import Load
from ankkuri.checks.measure.beams import measure_beam
from ankkuri.checks.measure.runs import Run, Where
from ankkuri.checks.parameters import Code
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.supports import Support
from ankkuri.checks.results import Check, Mark, Status, gravity
from ankkuri.checks.rules.bars.length_remedies import crushing_with_remedy, with_remedy
from ankkuri.checks.rules.bars.lengths import SLACK, Demand, at_yield, check_length, needs, stress_carried
from ankkuri.checks.rules.context import Context, points
from ankkuri.checks.rules.sheet import Sheet, kn, ratio, up_to
from ankkuri.checks.rules.strengths import OutsideMethodError, bar_yield

_PATH_POINTS = 12


def bar_end(context: Context, bar: int, member: int, around: Surroundings, provided: float) -> BarEnd:
    structure, bundles = context.structure, context.survey.bundles
    return BarEnd(
        float(structure.bars.diameter[bar]),
        structure.element_of(bar).inputs,
        structure.inputs_of(member),
        around,
        round(provided, 1),
        in_slab=structure.members[member].shape == Shape.SLAB,
        bundle=int(bundles.count[bar]),
        bundle_diameter=round(float(bundles.diameter[bar]), 1),
    )


def stated_stresses(context: Context, bar: int) -> list[Demand]:
    rows = context.loads_with(int(context.structure.bars.owner[bar]), "sigma_sd") if context.loads else ()
    return [Demand(load.get("sigma_sd") or 0.0, load.case) for load in rows]


def path_marks(context: Context, station: Sequence[float], sense: Sequence[int], length: Sequence[float]) -> list[Mark]:
    """The lengths of bar themselves, seen square to their first bend or else from the side."""
    lines = context.structure.bars.lines
    start, along = np.array(station).reshape(-1, 1), (np.array(sense) * np.array(length)).reshape(-1, 1)
    path, heading = lines.locate((start + along * np.linspace(1e-6, 1 - 1e-6, _PATH_POINTS)).ravel())
    path, heading = path.reshape(-1, _PATH_POINTS, 3), heading.reshape(-1, _PATH_POINTS, 3)
    swing = np.cross(heading[:, :-1], heading[:, 1:]).sum(axis=1)
    bent = np.linalg.norm(swing, axis=1) > 0.3
    normal = unit(np.where(bent[:, None], swing, np.cross(heading[:, 0], [0, 0, 1])))
    return [
        Mark(points(each if curved else each[[0, -1]]), facing, f"{size:.0f} mm")
        for each, curved, facing, size in zip(path, bent.tolist(), points(normal), length)
    ]


def check_anchorage(context: Context) -> None:
    survey = context.survey
    runs = survey.runs
    marks = path_marks(
        context, [run.station for run in runs], [run.sense for run in runs], [run.length for run in runs]
    )
    ends = {run: _end_of(context, run, around) for run, around in zip(runs, survey.around_runs)}
    demands = {run: stated_stresses(context, run.bar) for run in runs}
    relieved: dict[Run, list[Check]] = defaultdict(list)
    for support, group in survey.runs_at.items():
        if bottom := {run: ends[run] for run in group if run.where == Where.END_SUPPORT and not run.top}:
            _share_support_force(context, support, bottom, demands, relieved)

    for run, mark in zip(runs, marks):
        end, owner = ends[run], int(context.structure.bars.owner[run.bar])
        if demands[run] and (run.bar, run.sense) in survey.overlapping_at_supports:
            continue  # a stated stress passes through the lap
        if run.where == Where.INNER_SUPPORT and not run.top and not demands[run]:
            context.add(owner, run.member, _at_inner_support(end), mark)
            continue
        doubt = "the joint may be only where the model is split" if run.doubtful else ""
        if run.top and run.where == Where.INNER_SUPPORT and not demands[run]:
            doubt = "the bar may only hang the links"
        tried = demands[run] or ([] if run in relieved else [at_yield(context.code, end)])
        checks = [with_remedy(context.code, end, demand, run.where.value, None, doubt) for demand in tried]
        crushing = [check for demand in tried if (check := crushing_with_remedy(context.code, end, demand))]
        for check in (*checks, *relieved.get(run, ()), *crushing):
            context.add(owner, run.member, check, mark)
        short_end = run.where != Where.INNER_SUPPORT and not run.loop and run.length < 150 * end.diameter
        if short_end and run not in relieved and all(check.status == Status.PASS and check.case for check in checks):
            spare = min(check.values["provided"] - check.values["lbd"] for check in checks)
            context.surplus_kg += max(spare, 0) * circle(end.diameter) * STEEL_DENSITY


def _end_of(context: Context, run: Run, around: Surroundings) -> BarEnd:
    end = bar_end(context, run.bar, run.member, around, run.length)
    plate = None if run.loop else context.structure.end_plates.get((run.bar, run.sense))
    if plate is None and not run.loop:
        return end
    return replace(end, loop=run.loop, head=plate and Head(plate.width, plate.area, float(plate.thickness)))


@lru_cache(maxsize=4096)
def _at_inner_support(end: BarEnd) -> Check:
    sheet = Sheet("bar.anchorage", "EN 1992-1-1 9.2.1.5")
    sheet.assume("Bottom bars at an inner support are taken to carry no sagging moment")
    sheet.put("provided", end.provided, "mm")
    sheet.put("phi", end.diameter, "mm")
    needed, formula = bond.at_inner_support(end.diameter, None), "10·phi"
    if (bend := end.around.bend) and end.provided < needed and end.hooked:
        reach = bend.at + bend.mandrel / 2 + end.diameter
        if reach >= bond.at_inner_support(end.diameter, bend.mandrel):
            needed, formula = min(bond.at_inner_support(end.diameter, bend.mandrel), end.provided), ""
    sheet.put("lbd", needed, "mm", formula, "9.2.1.5(2)")
    message = f"Anchored {end.provided:.0f} mm past {Where.INNER_SUPPORT.value}; {needed:.0f} mm needed."
    remedy = f"Lengthen the bar by {up_to(needed - end.provided):.0f} mm."
    return sheet.judge(
        ratio(needed, max(end.provided, needed) if end.provided >= needed - SLACK else end.provided), message, remedy
    )


def shears_at(context: Context, support: Support) -> list[Load]:
    """The rows that give a shear at one support. End 1 is a beam's first support along its axis."""
    member = context.structure.members[support.member]
    supports = context.structure.supports[support.member]
    rows = context.loads_with(member.element.index, "V") if context.loads else []
    if member.shape != Shape.BEAM:
        return rows
    return [load for load in rows if load.end is None or support is supports[0 if load.end == 1 else -1]]


def _share_support_force(
    context: Context,
    support: Support,
    ends: dict[Run, BarEnd],
    demands: dict[Run, list[Demand]],
    relieved: dict[Run, list[Check]],
) -> None:
    """The main bars share the force equally. Loops and hooks lapped to them take what they cannot anchor."""
    code, structure = context.code, context.structure
    member = structure.members[support.member]
    lines = structure.bars.lines
    reach = float(member.box.size[0 if member.shape == Shape.BEAM else 1])
    short = {run for run in ends if (lines.length[run.bar] / (2 if run.loop else 1)) < 0.4 * reach}
    helpers = [run for run in ends if run in short and run.bar in context.survey.partners and ends[run].around.bend]
    mains = [run for run in ends if run not in short] or [run for run in ends if run not in helpers]
    loads = shears_at(context, support)
    main_area = sum(circle(ends[run].diameter) for run in mains)
    forces = [(load.case, *_force(context, support, load, mains or helpers)) for load in loads]
    if not loads and helpers and mains and not any(demands[run] for run in ends):
        forces = [("", main_area * at_yield(code, ends[mains[0]]).stress, 0.0, Sheet("", ""))]
    for case, force, bearing, derivation in forces:
        shared = _demand(derivation, case, force, main_area, bearing, "F_E") if mains else Demand(0.0)
        if not helpers or (
            mains and all(check_length(code, ends[run], shared, "").status == Status.PASS for run in mains)
        ):
            for run in ends:
                demands[run].append(Demand(0.0, case) if run in helpers else shared)
                if run in helpers and case:
                    context.lap_stresses.setdefault(run.bar, []).append((case, 0.0))
            continue
        try:
            held = {run: stress_carried(ends[run], needs(code, shared, None), shared.stress) for run in mains}
        except OutsideMethodError:
            held = dict.fromkeys(mains, 0.0)
        rest = Sheet("", "")
        rest.include(derivation)
        by_mains = rest.put("F_main", sum(stress * circle(ends[run].diameter) for run, stress in held.items()), "kN")
        left = _demand(
            rest, case, force - by_mains, sum(circle(ends[run].diameter) for run in helpers), bearing, "(F_E − F_main)"
        )
        if not case:
            left = min(left, at_yield(code, ends[helpers[0]]), key=lambda each: each.stress)
        for run in helpers:
            demands[run].append(left)
            context.lap_stresses.setdefault(run.bar, []).append((case, left.stress))
        worst = max((with_remedy(code, ends[run], left, run.where.value) for run in helpers), key=gravity)
        enough = case or left.stress * sum(circle(ends[run].diameter) for run in helpers) >= force - by_mains - 1
        for run in mains:
            if enough:
                message = f"The main bars anchor {kn(by_mains)} of {kn(force)}; the lapped loops or hooks take the rest. Theirs: {worst.message}"
                relieved[run].append(replace(worst, message=message))


def _demand(derivation: Sheet, case: str, force: float, area: float, bearing: float, name: str) -> Demand:
    if not case:
        return Demand(force / area)
    sheet = Sheet("", "")
    sheet.include(derivation)
    sheet.put("A_s", area, "mm²")
    return Demand(sheet.put("sigma_sd", force / area, "MPa", f"{name}/A_s"), case, bearing, sheet)


def _force(context: Context, support: Support, load: Load, runs: list[Run]) -> tuple[float, float, Sheet]:
    """The force in all the bottom bars at a support, the pressure on them, and the working."""
    structure, code = context.structure, context.code
    member = structure.members[support.member]
    inputs, sheet = member.element.inputs, Sheet("", "")
    shear = abs(load.get("V") or 0.0)
    if member.shape == Shape.BEAM:
        width = float(member.box.size.prod() / (member.height * member.box.size[int(member.upright == 0)]))
        sheet.put("V_Ed", shear, "kN")
    else:
        at, heading = structure.bars.lines.locate(np.array([run.station for run in runs]))
        across = at @ np.cross(heading[0], [0, 0, 1])
        width = (
            float(np.ptp(across)) * len(runs) / (len(runs) - 1)
            if len(runs) > 1 and np.ptp(across) > 1
            else support.area.length / 2
        )
        sheet.assume("On a slab, V is for each metre of the support")
        shear = sheet.put("V_Ed", shear * width / 1000, "kN", f"{shear / 1e3:g} kN/m·{width / 1000:.2f} m")
    linked = bool(structure.is_link[structure.bars_in[support.member]].any()) and member.shape == Shape.BEAM
    if code.b4:
        force, formula = shear * _k_a(context, sheet, support, inputs, shear, linked), "k_a·V_Ed"
    elif linked:
        sheet.use(inputs, "cot_theta")
        force, formula = beams.force_at_support(shear, inputs.cot_theta), f"0.5·V_Ed·{inputs.cot_theta:g}"
    else:
        force, formula = beams.force_at_support(shear, None), "V_Ed/0.9"
    if (tension := load.get("N") or 0.0) > 0:
        context.used.add((load, "N"))
        tension *= 1 if member.shape == Shape.BEAM else width / 1000
        force, formula = force + sheet.put("N_Ed", tension, "kN"), formula + " + N_Ed"
    sheet.put("F_E", force, "kN", formula, "" if code.b4 else "(9.3)")
    length = max(run.bearing for run in runs)
    if not support.direct or code.b4:
        return force, 0.0, sheet
    return force, sheet.put("p", shear / (width * length), "MPa", f"V_Ed/({width:.0f}·{length:.0f})"), sheet


def _k_a(context: Context, sheet: Sheet, support: Support, inputs: Inputs, shear: float, linked: bool) -> float:
    if inputs.k_a is not None:
        sheet.use(inputs, "k_a")
        return sheet.put("k_a", inputs.k_a)
    carried = 0.0
    if linked:
        beam = measure_beam(context.structure, support.member)
        near = sorted(beam.links, key=lambda link: abs(link.at - sum(support.extent) / 2))[:4]
        if len(near) > 1 and beam.chords:
            spacing = max(np.diff(sorted(link.at for link in near)))
            fyd = near[0].fyk / (_steel_factor(context.code, inputs))
            carried = beams.link_resistance(
                min(link.area for link in near), spacing, 0.9 * min(chord.depth for chord in beam.chords), fyd, 1.0
            )
            sheet.put("V_s", carried, "kN", "0.9·d·A_sw/s·f_yd")
    return sheet.put("k_a", b4.k_a(links=linked, links_carry_all=carried >= shear))


def _steel_factor(code: Code, inputs: Inputs) -> float:
    return inputs.bar_steel.fyk / bar_yield(code, inputs, inputs)
