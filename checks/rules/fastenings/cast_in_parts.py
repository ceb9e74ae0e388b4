"""Takes sockets, lifters, channels and other cast-in parts to their rules, or says why there is none."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
import shapely

from ankkuri.checks.catalogues.inserts import InsertFamily, InsertProduct, find_insert
from ankkuri.checks.formulas.anchor_tension import gamma_steel
from ankkuri.checks.geometry.arrays import Floats, norm, points, unit
from ankkuri.checks.measure.lifting import Lifts
from ankkuri.checks.measure.site_from_model import Sites
from ankkuri.checks.measure.site_in_plane import Site
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.inserts import ASKEW, INSERTS, SEVERAL
from ankkuri.checks.recognise.profiles_in_concrete import STEEL_MEMBER
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.results import Check, Mark, Status
from ankkuri.checks.results.sheet import Sheet, kn
from ankkuri.checks.rules.fastenings.actions import Action
from ankkuri.checks.rules.fastenings.anchors import check_anchors
from ankkuri.checks.rules.fastenings.group import Group
from ankkuri.checks.rules.fastenings.lifters import Lifting, check_lifter, check_rated_lifter
from ankkuri.checks.rules.fastenings.placement import check_placement
from ankkuri.checks.rules.fastenings.tabulated_inserts import Seat, check_seat, check_socket, outside_table

_REACH = 1000  # mm round a part with no anchors, within which its edges are sought
_SAME_FACE = 0.9  # cosine
_BY_MANUAL = "check it to its maker's manual"
_SLEEVE = "The sleeve, its thread and the bolt in it are not checked: add the socket's resistances in a catalogue."


Inserts = Mapping[Fastening, InsertProduct | InsertFamily]


def insert_products(families: Sequence[InsertFamily], fastenings: Sequence[Fastening]) -> Inserts:
    """A table is for one insert by itself, so not for a group of anchors or a plate."""
    single = (each for each in fastenings if families and each.plate is None and len(each.anchors) <= 1)
    return {each: product for each in single if (product := _product(families, each))}


class CastInParts:
    def __init__(self, structure: Structure, sites: Sites, products: Inserts) -> None:
        self._structure, self._sites, self._products = structure, sites, products
        listed = [each for each in structure.fastenings if (each.listed_as or each in products) and each.member >= 0]
        self._in_body: dict[int, list[Fastening]] = {}
        for each in listed:
            self._in_body.setdefault(int(structure.concrete.body[each.member]), []).append(each)
        self._lifts = Lifts(structure, [each for each in listed if self.kind(each) == "lifter"])

    def kind(self, part: Fastening) -> str:
        """A catalogue knows better than a word in the name."""
        product = self._products.get(part)
        return (product.family if isinstance(product, InsertProduct) else product).kind if product else part.listed_as

    def is_insert(self, part: Fastening) -> bool:
        return part in self._products or part.listed_as in INSERTS

    def checks(self, part: Fastening, group: Group | None, actions: Sequence[Action]) -> list[Check]:
        """`group` is its anchor, where that is drawn. Outside its table, it is also checked as modelled."""
        product = self._products.get(part)
        if product is None:
            return self._as_modelled(part, group, actions)
        if isinstance(product, InsertFamily):
            known = ", ".join(size.name for size in product.size)
            message = f"Its texts name no single size of {product.name}; the sizes are {known}."
            remedy, mark = "Correct the name, or add the size.", Mark(points(part.plane.origin), (0, 0, 0))
            unknown = Sheet("fastening.product").close(Status.REVIEW, None, message, remedy, mark)
            return [unknown, *self._as_modelled(part, group, actions)]
        seat, concrete = self._seat(part, product, group), self._structure.inputs_of(part.member)
        placement = check_seat(product, seat)
        if product.family.kind == "channel":
            reason = f"No rule here gives a channel's resistance: {_BY_MANUAL}."
            return [placement, Sheet("fastening.product").skip(reason, seat.mark)]
        reason = outside_table(product, concrete)
        if placement.status != Status.PASS:
            reason = f"The table of {product.name} does not hold for it as it is placed."
        if reason:
            modelled = self._as_modelled(part, group, actions) if group else []
            rest = [
                each for each in modelled if each.rule not in (placement.rule, "socket.resistance", "lifter.rating")
            ]
            return [placement, Sheet("fastening.product").skip(reason, seat.mark), *rest]
        if product.family.kind == "lifter":
            return [placement, check_rated_lifter(product, self._lifting(part), seat.mark)]
        return [placement, *check_socket(product, concrete, actions=actions, mark=seat.mark)]

    def _lifting(self, part: Fastening) -> Lifting:
        return Lifting(self._lifts.of(part), lifter=part.element.inputs, member=self._structure.inputs_of(part.member))

    def _as_modelled(self, part: Fastening, group: Group | None, actions: Sequence[Action]) -> list[Check]:
        if group is None:
            return [self._listed(part), *_steel_of_ties(part)]
        return self.modelled(part, group, actions)()

    def is_catalogued(self, part: Fastening) -> bool:
        return part in self._products

    def modelled(self, part: Fastening, group: Group, actions: Sequence[Action]) -> Callable[[], list[Check]]:
        """The checks of its anchor as it is drawn, as work that another process can do."""
        if self.kind(part) == "lifter":
            return partial(_of_lifter, group, self._lifting(part))
        return partial(_of_socket, group, actions)

    def _site(self, part: Fastening, at: Floats, reach: float = _REACH) -> Site:
        return self._sites.of(part, at, max(-_heights(part).min(), 10), reach)

    def _seat(self, part: Fastening, product: InsertProduct, group: Group | None) -> Seat:
        line = _centreline(part) if product.family.kind == "channel" else np.zeros((1, 2))
        site = self._site(part, line, max(_REACH, product.size.c_min, product.size.end_min or 0))
        edge, end = site.c_min, np.inf
        if product.family.kind == "channel" and site.in_concrete:
            along = unit(line[-1] - line[0])
            across = np.array([-along[1], along[0]])
            edge = min(float(site.run_along(line, sign * across).min()) for sign in (1, -1))
            end = min(float(site.run_along(line, sign * along).min()) for sign in (1, -1))
        own, heights = shapely.multipoints(line).convex_hull, _heights(part)
        gaps = [own.distance(self._seen_from(part, other)) for other in self._on_same_face(part)]
        gaps += norm(site.neighbours[:, None, :2] - line).ravel().tolist()
        return Seat(
            edge=edge,
            end=end,
            spacing=min(gaps, default=np.inf),
            thickness=site.thickness,
            length=float(np.ptp(heights)),
            standing=float(heights.max()),
            unlike=part.unread if part.unread in (ASKEW, SEVERAL) else "",
            mark=group.mark() if group else _mark(part, site),
        )

    def _on_same_face(self, part: Fastening) -> list[Fastening]:
        others = self._in_body[int(self._structure.concrete.body[part.member])]
        return [each for each in others if each is not part and each.plane.normal @ part.plane.normal > _SAME_FACE]

    def _seen_from(self, part: Fastening, other: Fastening) -> shapely.Geometry:
        line = _centreline(other) if self.kind(other) == "channel" else np.zeros((1, 2))
        return shapely.multipoints(part.plane.local(other.plane.place(line))[:, :2]).convex_hull

    def _listed(self, part: Fastening) -> Check:
        """Where it sits, and why it has no resistance."""
        sheet, site = Sheet("fastening.placement"), self._site(part, np.zeros((1, 2)))
        if part.listed_as == STEEL_MEMBER:
            reason = "A steel member that lies in the concrete. It has no anchors, and is no fastening."
            return sheet.skip(reason, Mark(points(part.plane.origin), (0, 0, 0)))
        sheet.put("depth", -_heights(part).min(), "mm")
        where = f"in {sheet.put('h', site.thickness, 'mm'):.0f} mm of concrete"
        if site.in_concrete:
            where = f"{sheet.put('c_min', site.c_min, 'mm'):.0f} mm from the nearest edge, {where}"
        what = f"A {part.listed_as}" if part.listed_as else "A cast-in plate with no modelled anchors"
        return sheet.skip(f"{what}, its centre {where}. {_why_unchecked(part)}", _mark(part, site))


def _of_lifter(group: Group, lifting: Lifting) -> list[Check]:
    return [check_placement(group), *check_lifter(group, lifting)]


def _of_socket(group: Group, actions: Sequence[Action]) -> list[Check]:
    return [*check_anchors(group, actions), Sheet("socket.resistance").skip(_SLEEVE, group.mark())]


def _why_unchecked(part: Fastening) -> str:
    if part.listed_as == "channel":
        return f"Give its least distances in a catalogue; for its resistance, {_BY_MANUAL}."
    if part.unread:
        return f"No anchor can be measured, since {part.unread}: add it in a catalogue, or {_BY_MANUAL}."
    if part.ties:
        return f"No rule covers anchors that slant or lie on several faces: {_BY_MANUAL}."
    return f"No rule covers it: {_BY_MANUAL}."


def _steel_of_ties(part: Fastening) -> list[Check]:
    """The weakest of a profile's anchors. How they share a load is not known."""
    if not part.ties:
        return []
    areas = [(abs(each.mesh.volume) / each.mesh.box.size[0], each) for each in part.ties]
    area, tie = min(areas, key=lambda each: each[0])
    sheet, grade = Sheet("fastening.steel_tension"), tie.element.inputs.anchor_steel
    sheet.use(tie.element.inputs, "anchor_steel")
    sheet.assume("An anchor's section is taken as its volume over its length")
    gamma = gamma_steel(grade.fyk, grade.fuk)
    resistance = sheet.put("A_s", area, "mm²") * grade.fuk / gamma
    sheet.put("N_Rd", resistance, "kN", f"A_s·{grade.fuk:g}/{gamma:.2f}", "7.2.1.3")
    message = f"Of its {len(part.ties)} anchors, the weakest resists {kn(resistance)} in its steel."
    return [
        sheet.skip(f"{message} Their hold in the concrete is not known.", Mark(points(part.plane.origin), (0, 0, 0)))
    ]


def _product(families: Sequence[InsertFamily], part: Fastening) -> InsertProduct | InsertFamily | None:
    stated = [each.inputs.product for each in part.parts if each.inputs.product]
    return find_insert(families, stated or [label for each in part.parts for label in each.labels])


def _heights(part: Fastening) -> Floats:
    return np.asarray(part.plane.local(np.vstack([shell.mesh.vertices for shell in part.shells]))[:, 2])


def _centreline(channel: Fastening) -> Floats:
    """Points along it, in its plane, close enough to find any edge beside it."""
    box = channel.shells[0].mesh.box
    along = np.linspace(-0.5, 0.5, 2 + int(box.size[0] // 50))[:, None] * box.size[0] * box.axes[0]
    return np.asarray(channel.plane.local(box.centre + along)[:, :2])


def _mark(part: Fastening, site: Site) -> Mark:
    path = site.points[:1]
    if site.in_concrete and site.edges:
        near = site.edges[0]
        path = site.points[near.anchor] + np.outer([0, near.clear], near.direction)
    return Mark(points(part.plane.place(path)), points(part.plane.normal)[0], f"{site.c_min:.0f} mm")
