"""Rectangular, simply supported beams: bending, shear, links and the bars carried to the supports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from ankkuri.checks.ends import BarEnd, Surroundings
from ankkuri.checks.formulas import beams
from ankkuri.checks.formulas.strength import circle
from ankkuri.checks.inputs import Inputs
from ankkuri.checks.measure.beams import Beam, Chord, LinkSet, measure_beam
from ankkuri.checks.parameters import Code
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.supports import Support
from ankkuri.checks.results import Check, Mark, Status
from ankkuri.checks.rules.bars import lengths_ec2
from ankkuri.checks.rules.bars.anchorage import shears_at
from ankkuri.checks.rules.bars.cover import cover_needed
from ankkuri.checks.rules.bars.spacing import least_clear
from ankkuri.checks.rules.context import Context
from ankkuri.checks.rules.sheet import Sheet, kn, knm, ratio
from ankkuri.checks.rules.strengths import OutsideMethodError, compressive

_BENDING, _SHEAR = "EN 1992-1-1 6.1", "EN 1992-1-1 6.2.3"


@dataclass(frozen=True)
class _Span:
    code: Code
    inputs: Inputs
    beam: Beam
    faces: tuple[float, float]
    chords: Sequence[Chord]  # at midspan
    depth: float

    def mark(self, along: float, label: str) -> Mark:
        x, y, z = self.beam.plane.axes[0].tolist()
        return Mark((self.beam.point(along, 0), self.beam.point(along, self.depth)), (x, y, z), label)


def check_beams(context: Context) -> None:
    structure = context.structure
    for index, member in enumerate(structure.members.members):
        if member.shape != Shape.BEAM:
            continue
        moments = context.loads_with(member.element.index, "M")
        if index in structure.bars_in:
            sagging = [(load.case, abs(load.get("M") or 0.0)) for load in moments]
            context.attempt("beam.bending", [member.element.index], partial(_check_beam, context, index, sagging))
        elif moments or context.loads_with(member.element.index, "V"):
            for rule, clause in (("beam.bending", _BENDING), ("beam.shear", _SHEAR)):
                context.add(member.element.index, index, Sheet(rule, clause).skip("The beam has no modelled bars."))


def _check_beam(context: Context, index: int, moments: list[tuple[str, float]]) -> None:
    for check in _checks(context, index, moments):
        context.add(context.structure.members[index].element.index, index, check)


def _checks(context: Context, index: int, moments: list[tuple[str, float]]) -> list[Check]:
    structure = context.structure
    beam, supports, inputs = measure_beam(structure, index), structure.supports[index], structure.inputs_of(index)
    faces = (supports[0].extent[1], supports[-1].extent[0]) if len(supports) > 1 else (beam.start, beam.end)
    middle = sum(faces) / 2
    chords = _across(context, beam, middle)
    reason = beam.irregular or _not_simple(beam, supports) or ("" if chords else "it has no bottom bars at midspan")
    checks = []
    if chords:
        depth = sum(chord.area * chord.depth for chord in chords) / sum(chord.area for chord in chords)
        span = _Span(context.code, inputs, beam, faces, chords, depth)
        if not beam.irregular:
            checks.append(_least_links(span))
            if len(supports) > 1 and supports[0].extent[0] < beam.start + beam.height:
                checks.append(_share_at(context, span, supports[0], -1))
            if len(supports) > 1 and supports[-1].extent[1] > beam.end - beam.height:
                checks.append(_share_at(context, span, supports[-1], 1))
    if reason:
        context.loads_with(structure.members[index].element.index, "V")
        message = f"Only rectangular, simply supported beams are checked, and {reason}."
        mark = Mark((beam.point(middle, beam.height / 2),), (0, 0, 0))
        return [
            *checks,
            Sheet("beam.bending", _BENDING).skip(message, mark),
            Sheet("beam.shear", _SHEAR).skip(message, mark),
        ]
    checks += [_bending(span, case, moment) for case, moment in moments or [("", 0.0)]]
    for sense, support in zip((1, -1), supports):
        shears = [(load.case, abs(load.get("V") or 0.0)) for load in shears_at(context, support)]
        checks += [_shear(span, sense, case, shear) for case, shear in shears or [("", 0.0)]]
    return checks


def _not_simple(beam: Beam, supports: Sequence[Support]) -> str:
    if len(supports) != 2:
        return f"{len(supports) or 'no'} support{'' if len(supports) == 1 else 's'} {'was' if len(supports) == 1 else 'were'} found under it"
    overhang = max(supports[0].extent[0] - beam.start, beam.end - supports[1].extent[1])
    if overhang > max(beam.height, 400):
        return "it has a cantilever"
    if supports[1].extent[0] - supports[0].extent[1] < 2 * beam.height:
        return "it is a deep beam"
    return "it is cast into its supports" if any(support.monolithic for support in supports) else ""


def _across(context: Context, beam: Beam, at: float) -> list[Chord]:
    """The bottom bars at a section. A lapped pair counts once, and a bar that ends nearby only as far as it is anchored."""
    partners, doubles, structure = context.survey.partners, context.survey.doubles, context.structure
    present = [chord for chord in beam.chords if chord.start < at < chord.end]
    counted: list[Chord] = []
    for chord in sorted(present, key=lambda each: each.diameter):
        same = partners.get(chord.bar, set()) | doubles.get(chord.bar, set())
        if any(other.bar in same for other in counted):
            continue
        length = min(at - chord.start, chord.end - at)
        if not any(other.bar in same for other in present) and length < 60 * chord.diameter:
            end = BarEnd(
                chord.diameter,
                structure.element_of(chord.bar).inputs,
                structure.inputs_of(beam.member),
                Surroundings(0, 0, 0),
                length,
            )
            try:
                share = min(
                    length
                    / lengths_ec2.anchorage_length(Sheet("", ""), context.code, end, chord.fyk / context.code.gamma_s)[
                        0
                    ],
                    1.0,
                )
            except OutsideMethodError:
                share = 0.0
            chord = Chord(chord.bar, chord.start, chord.end, chord.depth, chord.diameter, chord.fyk * share)
        counted.append(chord)
    return [chord for chord in counted if chord.fyk > 0]


def _resistance(sheet: Sheet, span: _Span, force: float) -> tuple[float, float, float]:
    """M_Rd, the depth of the stress block over d, and its limit for a ductile failure."""
    fck = span.inputs.concrete.fck
    strength = beams.stress_block(fck)[1] * compressive(sheet, span.code, span.inputs)
    width, depth = sheet.put("b", span.beam.width, "mm"), sheet.put("d", span.depth, "mm")
    sheet.put("F_s", force, "kN", "Σ A_s·f_yd")
    beta = sheet.put("beta", force / (strength * width * depth), "", f"F_s/({'' if fck <= 50 else 'η·'}fcd·b·d)")
    balanced = sheet.put(
        "beta_bd",
        beams.balanced_depth(fck, max(chord.fyk for chord in span.chords) / span.code.gamma_s),
        "",
        "λ·ε_cu/(ε_cu + ε_yd)",
    )
    name = "beta" if beta <= balanced else "beta_bd"
    moment = beams.bending_resistance(min(beta, balanced), strength, width, depth)
    sheet.put("M_Rd", moment, "kNm", f"{name}·(1 − {name}/2)·{'' if fck <= 50 else 'η·'}fcd·b·d²")
    return moment, beta, sheet.put("beta_max", beams.DUCTILE_SHARE * balanced, "", "0.7·beta_bd")


def _bending(span: _Span, case: str, moment: float) -> Check:
    sheet = Sheet("beam.bending", _BENDING, case)
    sheet.assume("The largest moment is taken at midspan, and top bars are not counted")
    sheet.put("A_s", sum(chord.area for chord in span.chords), "mm²")
    force = sum(chord.area * chord.fyk for chord in span.chords) / span.code.gamma_s
    resistance, beta, limit = _resistance(sheet, span, force)
    mark = span.mark(sum(span.faces) / 2, f"d = {span.depth:.0f} mm")
    if not case:
        return sheet.skip(f"No moment given. It resists {knm(resistance)}.", mark)
    sheet.put("M_Ed", moment, "kNm")
    message = f"Moment {knm(moment)}; it resists {knm(resistance)}."
    if moment <= resistance and beta > limit:
        ductile = beams.bending_resistance(
            limit, force / (beta * span.beam.width * span.depth), span.beam.width, span.depth
        )
        if moment > ductile:
            doubt = f" For review: the compression zone is deeper than the ductility limit, at which it resists {knm(ductile)}."
            return sheet.close(
                Status.REVIEW,
                ratio(moment, resistance),
                message + doubt,
                "Deepen the beam or count its top bars.",
                mark,
            )
    return sheet.judge(
        ratio(moment, resistance), message, _more_bars(span, force, moment) if moment > resistance else "", mark
    )


def _more_bars(span: _Span, force: float, moment: float) -> str:
    chord = max(span.chords, key=lambda each: each.diameter)
    clear = least_clear(Sheet("", ""), span.code, span.inputs, chord.diameter)
    room = span.beam.width - 2 * (cover_needed(span.code, span.inputs, chord.diameter) + 10) + clear
    layer = sum(abs(each.depth - chord.depth) < chord.diameter for each in span.chords)
    for more in range(1, int(room // (chord.diameter + clear)) - layer + 1):
        resistance, beta, limit = _resistance(
            Sheet("", ""), span, force + more * chord.area * chord.fyk / span.code.gamma_s
        )
        if resistance >= moment and beta <= limit:
            return f"Add {more} Ø{chord.diameter:g} to the bottom layer."
    for more in range(25, 3000, 25):
        deeper = _Span(span.code, span.inputs, span.beam, span.faces, span.chords, span.depth + more)
        if _resistance(Sheet("", ""), deeper, force)[0] >= moment:
            return f"Enough bars do not fit in the layer. Deepen the beam by {more} mm."
    return "Neither more bars nor a deeper beam is enough: check the load."


def _weakest(links: Sequence[LinkSet], start: float, end: float) -> tuple[LinkSet, float] | None:
    """The least links and the widest gap between two positions; a bare end is a gap too."""
    inside = [link for link in links if start - 1 <= link.at <= end + 1]
    if not inside:
        return None
    before = max((link.at for link in links if link.at < start - 1), default=start)
    after = min((link.at for link in links if link.at > end + 1), default=end)
    gaps = [b - a for a, b in pairwise([before, *(link.at for link in inside), after])]
    gaps[0], gaps[-1] = (
        min(gaps[0], max(inside[0].at - start, *gaps[1:-1], 1)),
        min(gaps[-1], max(end - inside[-1].at, *gaps[1:-1], 1)),
    )
    spacing = [min(one, other) if len(inside) == 1 else max(one, other) for one, other in pairwise(gaps)]
    return min(zip(inside, spacing), key=lambda each: each[0].area * each[0].fyk / each[1])


def _shear(span: _Span, sense: int, case: str, shear: float) -> Check:
    sheet = Sheet("beam.shear", _SHEAR, case)
    inputs, code, face = span.inputs, span.code, span.faces[sense < 0]
    mark = span.mark(face, f"d = {span.depth:.0f} mm")
    sheet.use(inputs, "cot_theta")
    sheet.put("d", span.depth, "mm")
    z, cot = sheet.put("z", 0.9 * span.depth, "mm", "0.9·d"), sheet.put("cot_theta", inputs.cot_theta)
    half = (span.faces[1] - span.faces[0]) / 2
    reach = min(z * cot, half)
    near = _weakest(span.beam.links, *sorted((face, face + sense * reach)))
    if near is None:
        return sheet.skip("There are no upright links near the support, and a beam without them is not checked.", mark)
    link, spacing = near
    fywd = link.fyk / code.gamma_s
    sheet.put("A_sw", link.area, "mm²")
    sheet.put("s", spacing, "mm")
    by_links = sheet.put(
        "V_Rd_s",
        beams.link_resistance(link.area, spacing, z, fywd, cot),
        "kN",
        f"A_sw/s·z·{fywd:.0f}·cot_theta",
        "(6.8)",
    )
    fck, fcd = inputs.concrete.fck, compressive(sheet, code, inputs)
    width = sheet.put("b", span.beam.width, "mm")
    by_struts = beams.strut_resistance(width, z, fck, fcd, cot)
    sheet.put("V_Rd_max", by_struts, "kN", f"0.6·(1 − {fck:g}/250)·fcd·b·z/(cot_theta + 1/cot_theta)", "(6.9)")
    resistance = min(by_links, by_struts)
    if not case:
        return sheet.skip(f"No shear given. It resists {kn(resistance)}.", mark)
    sheet.put("V_Ed", shear, "kN")
    message = f"Shear {kn(shear)}; the links resist {kn(by_links)} and the struts {kn(by_struts)}."
    if shear <= resistance:
        inner = (
            _weakest(span.beam.links, *sorted((face + sense * reach, face + sense * half)))
            if half - reach > spacing
            else near
        )
        further = beams.link_resistance(inner[0].area, inner[1], z, fywd, cot) if inner else 0.0
        if further < shear * (1 - reach / half):
            doubt = f" For review: further in, the links resist only {kn(further)}, and the shear there is not given."
            return sheet.close(
                Status.REVIEW,
                ratio(shear, resistance),
                message + doubt,
                f"Carry the spacing of {spacing:.0f} mm further in.",
                mark,
            )
        return sheet.judge(ratio(shear, resistance), message, mark=mark)
    if by_links < shear <= by_struts:
        sheet.doubts.clear()  # the concrete has no part in this
    angles = [
        each / 10
        for each in range(int(10 * cot), 9, -1)
        if beams.strut_resistance(width, z, fck, fcd, each / 10) >= shear
    ]
    if not angles:
        wider = math.ceil(width * (shear / beams.strut_resistance(width, z, fck, fcd, 1) - 1) / 10) * 10
        return sheet.judge(
            ratio(shear, resistance), message, f"Widen the beam by {wider} mm and design its links for cot θ = 1.", mark
        )
    closer = math.floor(link.area * z * fywd * angles[0] / shear / 10) * 10
    steeper = f"Set cot_theta = {angles[0]:g}" if angles[0] < cot else ""
    if closer >= spacing and inputs.assumed("cot_theta"):
        sheet.doubt("it passes with a steeper strut than was assumed")
    links = (
        ""
        if closer >= spacing
        else f"Space the links at {closer} mm"
        if closer >= 50
        else f"Provide {link.area * 100 / max(closer, 1):.0f} mm² of link legs at 100 mm"
    )
    return sheet.judge(
        ratio(shear, resistance), message, ". ".join(each for each in (steeper, links) if each) + ".", mark
    )


def _least_links(span: _Span) -> Check:
    sheet = Sheet("beam.links", "EN 1992-1-1 9.2.2")
    sheet.use(span.inputs, "concrete")
    mark = span.mark(sum(span.faces) / 2, f"d = {span.depth:.0f} mm")
    weakest = _weakest(span.beam.links, *span.faces)
    greatest = sheet.put("s_max", beams.greatest_link_spacing(span.depth), "mm", f"0.75·{span.depth:.0f}", "(9.6N)")
    link, spacing = weakest or (LinkSet(0, 2 * circle(8), 500), math.inf)
    least = sheet.put(
        "rho_w_min",
        beams.least_link_ratio(span.inputs.concrete.fck, link.fyk),
        "",
        f"0.08·√{span.inputs.concrete.fck:g}/{link.fyk:g}",
        "(9.5N)",
    )
    allowed = math.floor(min(greatest, link.area / (least * span.beam.width)) / 10) * 10
    if weakest is None:
        message = (
            "The beam has no upright links. For review: only a minor member, such as a short lintel, may go without."
        )
        return sheet.close(Status.REVIEW, None, message, f"Add Ø8 links at {allowed} mm.", mark)
    inside = [each.at for each in span.beam.links if span.faces[0] <= each.at <= span.faces[1]]
    widest = sheet.put("s", max(spacing, *(b - a for a, b in pairwise(inside)), 0), "mm")
    provided = sheet.put(
        "rho_w",
        link.area / (spacing * span.beam.width),
        "",
        f"{link.area:.0f}/({spacing:.0f}·{span.beam.width:.0f})",
        "(9.4)",
    )
    message = f"Links at up to {widest:.0f} mm, {100 * provided:.3f} %; at most {greatest:.0f} mm and at least {100 * least:.3f} % needed."
    return sheet.judge(
        max(ratio(widest - 1, greatest), ratio(least, provided)),
        message,
        f"Space the links at {allowed} mm.",
        span.mark(link.at, f"{widest:.0f} mm"),
    )


def _share_at(context: Context, span: _Span, support: Support, sense: int) -> Check:
    sheet = Sheet("beam.support_bars", "EN 1992-1-1 9.2.1.4")
    face = support.extent[sense < 0]
    bars = context.structure.bars
    over = {chord.bar for chord in span.beam.chords if chord.start < face - 1 and chord.end > face + 1}
    runs = [run.bar for run in context.survey.runs_at.get(support, ()) if not run.top]
    reaching = float(bars.area[[*runs, *(over - set(runs))]].sum())
    sheet.put("A_s_support", reaching, "mm²")
    in_span = sheet.put("A_s_span", sum(chord.area for chord in span.chords), "mm²")
    share = span.code.support_share
    needed = sheet.put("required", share * in_span, "mm²", f"{share:g}·A_s_span", "9.2.1.4(1)")
    chord = max(span.chords, key=lambda each: each.diameter)
    message = f"{100 * reaching / in_span:.0f} % of the span's bottom bars are carried to the support; {100 * share:.0f} % needed."
    remedy = f"Carry {math.ceil((needed - reaching) / chord.area - 1e-6)} more Ø{chord.diameter:g} over the support."
    return sheet.judge(ratio(needed, reaching), message, remedy, span.mark(face, "support"))
