"""Cover, and bars that have no concrete round them."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ankkuri.checks.formulas import detailing
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, least_by, norm
from ankkuri.checks.geometry.distance import segments_to_triangles
from ankkuri.checks.inputs import Inputs
from ankkuri.checks.materials import ConcreteGrade
from ankkuri.checks.measure.cover import measure_cover
from ankkuri.checks.parameters import Code
from ankkuri.checks.recognise.exits import Exit, Leaving
from ankkuri.checks.results import Check, Mark, Status
from ankkuri.checks.rules.context import Context, counts_by, points
from ankkuri.checks.rules.sheet import Sheet, ratio, up_to

_CLAUSE = "EN 1992-1-1 4.4.1"
_STRONGEST = ConcreteGrade("C45/55", 45, 55)


def _for_durability(code: Code, inputs: Inputs) -> tuple[float, float]:
    """c_min,dur, and what a later edition may raise it to. Frost and chemical attack set no cover."""
    rows = [code.durability[each] for each in inputs.exposure if each in code.durability] or [code.durability["XC1"]]
    covers = [(row.cover[inputs.service_life > 50][inputs.concrete.fck >= row.strong], row.doubt) for row in rows]
    return max(cover for cover, _ in covers), max(cover + doubt for cover, doubt in covers)


def _on_ground(inputs: Inputs, facing_up: float) -> bool:
    return inputs.cast_against != "formwork" and facing_up < (0.7 if inputs.cast_against == "soil_all_round" else -0.7)


def _allowance(code: Code, inputs: Inputs, on_ground: bool) -> tuple[float, float]:
    """The deviation, and the least nominal cover."""
    deviation = max(inputs.deviation, code.least_deviation)
    if not on_ground:
        return deviation, 0.0
    if inputs.cast_against == "blinding":
        return max(deviation, 10), code.on_blinding
    return (deviation if code.on_soil else inputs.soil_deviation), code.on_soil


def nominal_cover(sheet: Sheet, code: Code, inputs: Inputs, diameter: float, on_ground: bool = False) -> float:
    sheet.use(inputs, "exposure", "service_life", "concrete", "deviation", "aggregate")
    if on_ground:
        sheet.use(
            inputs, "cast_against", *(["soil_deviation"] if "soil" in inputs.cast_against and not code.on_soil else [])
        )
    if not any(each in code.durability for each in inputs.exposure):
        sheet.assume("No class for corrosion is stated: XC1 assumed")
    deviation, least = _allowance(code, inputs, on_ground)
    bond = sheet.put("c_min_b", detailing.cover_for_bond(diameter, inputs.aggregate), "mm", clause="table 4.2")
    durability = sheet.put("c_min_dur", _for_durability(code, inputs)[0], "mm", clause=code.edition)
    sheet.put("delta_c_dev", deviation, "mm", clause="4.4.1.3")
    formula = "max(c_min_b, c_min_dur, 10) + delta_c_dev"
    required = max(detailing.minimum_cover(bond, durability) + deviation, least)
    return sheet.put("required", required, "mm", f"max({formula}, {least:g})" if least else formula, "(4.1), (4.2)")


def cover_needed(code: Code, inputs: Inputs, diameter: float) -> float:
    return nominal_cover(Sheet("", ""), code, inputs, diameter)


@lru_cache(maxsize=16384)
def _cover(code: Code, inputs: Inputs, diameter: float, on_ground: bool, cover: float, where: str) -> Check:
    sheet = Sheet("bar.cover", _CLAUSE)
    sheet.put("cover", cover, "mm")
    required = nominal_cover(sheet, code, inputs, diameter, on_ground)
    utilisation = ratio(required, max(cover, 1))
    classes = " + ".join(inputs.exposure)
    found = (
        f"Cover {cover:.0f} mm {where}"
        if cover > 0
        else f"The bar breaks out of the concrete {where} by {-cover:.0f} mm"
    )
    message = f"{found}; {required:.0f} mm needed ({classes})."
    if cover >= required - ROUNDING:
        durability, later = _for_durability(code, inputs)
        perhaps = required + max(later - max(durability, diameter), 0)
        if cover < perhaps - ROUNDING:
            doubt = f" For review: the current Finnish annex may ask {perhaps:.0f} mm."
            return sheet.close(
                Status.REVIEW, utilisation, message + doubt, f"Move the bar {up_to(perhaps - cover, 1):.0f} mm."
            )
        return sheet.close(Status.PASS, min(utilisation, 1.0), message)
    kindest = replace(
        inputs,
        exposure=("X0",) if inputs.assumed("exposure") else inputs.exposure,
        concrete=_STRONGEST if inputs.assumed("concrete") else inputs.concrete,
    )
    if cover >= nominal_cover(Sheet("", ""), code, kindest, diameter, on_ground) - ROUNDING:
        sheet.doubt("it would pass with a milder exposure or a stronger concrete than was assumed")
    action = "Shorten" if where == "at the bar's end" else "Move"
    return sheet.judge(utilisation, message, f"{action} the bar {up_to(required - cover, 1):.0f} mm.")


def check_cover(context: Context) -> None:
    structure, code = context.structure, context.code
    bars, members, surface = structure.bars, structure.members, structure.concrete.surface
    size = context.survey.bundles.diameter
    inputs = [member.element.inputs for member in members.members]
    member_of = surface.solid
    ground = np.array(
        [_on_ground(inputs[m], up) for m, up in zip(member_of.tolist(), surface.normal[:, 2].tolist())], bool
    )
    rows = [
        [
            (_for_durability(code, each)[0], 5 * (each.aggregate > 32), *_allowance(code, each, on))
            for on in (False, True)
        ]
        for each in inputs
    ]
    durability, coarse, deviation, least = np.array(rows, float).reshape(-1, 2, 4)[member_of, ground.astype(int)].T

    def needed(bar: Ints, triangle: Ints) -> Floats:
        """`nominal_cover` for whole arrays, to find which face governs."""
        minimum = np.maximum(np.maximum(size[bar] + coarse[triangle], durability[triangle]), 10)
        return np.asarray(np.maximum(minimum + deviation[triangle], least[triangle]))

    covers = measure_cover(structure, needed)
    measured = np.flatnonzero(covers.triangle >= 0)
    keys = context.group_of(measured)
    worst = measured[least_by(keys, covers.spare[measured].round(1))]
    triangle = covers.triangle[worst]
    wheres = _wheres(
        context, member_of[triangle], covers.outward[worst], covers.heading[worst], covers.on_surface[worst]
    )
    normal = np.where(np.array([each == "at the bar's end" for each in wheres])[:, None], 0, covers.heading[worst])
    # The nearest point is often on a face's rim, where a section would miss the face.
    inward = 3 * np.sign(((surface.corners[triangle].mean(axis=1) - covers.on_surface[worst]) * normal).sum(axis=1))
    ends = (points(each[worst] + inward[:, None] * normal) for each in (covers.on_bar, covers.on_surface))
    marks = zip(*ends, points(normal))
    affected = counts_by(keys, covers.spare[measured] < -ROUNDING, context.group_of(worst))
    columns = (
        bars.owner[worst],
        structure.hosting.host[worst],
        member_of[triangle],
        size[worst].round(1),
        ground[triangle],
    )
    rows_of_worst = zip(*(column.tolist() for column in columns), covers.cover[worst].round(1).tolist())
    for (owner, host, member, diameter, on_ground, cover), where, (a, b, heading), count in zip(
        rows_of_worst, wheres, marks, affected
    ):
        check = _cover(code, inputs[member], diameter, on_ground, cover, where)
        context.add(owner, host, check, Mark((a, b), heading, f"{cover:.0f} mm"), count)
    for way in structure.exits:
        _leaving(context, way)
    _without_concrete(context, np.flatnonzero(covers.triangle < 0))


def _wheres(context: Context, member: Ints, normal: Floats, heading: Floats, on_surface: Floats) -> list[str]:
    members = context.structure.members.members
    centre, axes, size = (
        np.array([each.box[part] for each in members]).reshape(-1, *shape)[member]
        for part, shape in enumerate([(3,), (3, 3), (3,)])
    )
    within = (abs((axes @ (on_surface + 20 * normal - centre)[..., None])[..., 0]) < size / 2).all(axis=1)
    voided = {part.element.index for part in context.structure.model.parts if part.voids}
    opening = within & np.array([members[each].element.index in voided for each in member], bool)
    names = ("at the bar's end", "at the opening", "to the top face", "to the underside", "to the side face")
    choice = np.select(
        [abs((normal * heading).sum(axis=1)) > 0.9, opening, normal[:, 2] > 0.7, normal[:, 2] < -0.7], [0, 1, 2, 3], 4
    )
    return [names[each] for each in choice.tolist()]


def _leaving(context: Context, way: Exit) -> None:
    if way.leaving in (Leaving.STARTER, Leaving.WELDED):
        return
    structure = context.structure
    bars = structure.bars
    owner, host = int(bars.owner[way.bar]), int(structure.hosting.host[way.bar])
    mark = Mark(
        points(np.array([way.tip - way.standing * way.normal, way.tip])), (0, 0, 0), f"{way.standing:.0f} mm out"
    )
    if way.leaving == Leaving.BREAKS_OUT:
        at_end = (
            min(
                norm(
                    way.tip
                    - structure.bars.lines.locate(
                        np.array([bars.lines.start[way.bar], bars.lines.end[way.bar] - 1e-4])
                    )[0]
                )
            )
            < ROUNDING
        )
        square = at_end and norm(way.tip - way.point) < 1.1 * way.standing
        cover = -round(float(way.standing + (0 if square else bars.radius[way.bar])), 1)
        where = "at the bar's end" if square else "at a face"
        check = _cover(
            context.code, structure.inputs_of(way.member), float(bars.diameter[way.bar]), False, cover, where
        )
    else:
        sheet = Sheet("bar.host", _CLAUSE)
        sheet.put("bare", way.standing, "mm")
        if way.leaving == Leaving.BARE:
            message = f"The bar runs bare across an opening for {way.standing:.0f} mm."
            remedy = "Stop it short of the opening, unless that is to be cast later."
        else:
            message = f"The bar sticks {way.standing:.0f} mm out of the concrete, too little to lap or anchor."
            remedy = "Stop it inside the concrete, unless it takes a coupler or a weld."
        check = sheet.close(Status.REVIEW, None, message, remedy)
    context.add(owner, host, check, mark)


def _without_concrete(context: Context, stray: Ints) -> None:
    structure = context.structure
    bars, surface = structure.bars, structure.concrete.surface
    lines = bars.lines
    low, high = lines.boxes
    row, a, b = lines.segments(lines.start[stray], lines.end[stray], 0.5)
    radius = bars.radius[stray[row], None]
    segment, triangle = surface.tree.pairs(np.minimum(a, b) - radius, np.maximum(a, b) + radius)
    near, foot = segments_to_triangles(a[segment], b[segment], surface.corners[triangle], surface.normal[triangle])
    cuts = (norm(near - foot) < radius[segment, 0] - ROUNDING) & (
        abs(((b - a)[segment] * surface.normal[triangle]).sum(axis=1)) < 0.5 * norm(b - a)[segment]
    )
    grazed = dict(
        zip(
            stray[row[segment[cuts]]].tolist(),
            zip(surface.solid[triangle[cuts]].tolist(), norm(near - foot)[cuts].tolist()),
        )
    )
    read = {part.element.index for part in structure.model.parts}
    unread = [structure.model.elements[each] for each in structure.model.faults if each not in read]
    unread = [each for each in unread if each.stuff in ("concrete", "unknown")]
    middle = points(lines.locate((lines.start + lines.end)[stray] / 2)[0])
    for bar, point in zip(stray.tolist(), middle):
        owner, mark = int(bars.owner[bar]), Mark((point,), (0, 0, 0), "no concrete")
        if bar in grazed:
            member, distance = grazed[bar]
            cover = -round(distance + float(bars.radius[bar]), 1)
            context.add(
                owner,
                member,
                _cover(context.code, structure.inputs_of(member), float(bars.diameter[bar]), False, cover, "at a face"),
                mark,
            )
            continue
        broken = [
            part.element
            for part in structure.unusable
            if any((mesh.low < high[bar]).all() and (mesh.high > low[bar]).all() for mesh in part.meshes)
        ]
        if broken or unread:
            reason = f"The concrete of {(broken or unread)[0].title} could not be used, and the bar may lie in it."
        elif not len(structure.members):
            reason = "The model has no concrete. Audit it together with the file that has."
        else:
            reason = "There is no concrete round the bar."
            remedy = 'Model the concrete, give it role = "concrete" in the settings, or remove the bar.'
            context.add(owner, -1, Sheet("bar.host", _CLAUSE).close(Status.REVIEW, None, reason, remedy), mark)
        context.add(owner, -1, Sheet("bar.cover", _CLAUSE).skip(reason), mark)
