"""Takes each recognised fastening to the rules that fit it."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from ankkuri.checks.catalogues.lookup import AnchorProduct, Catalogue, PlateProduct, UnknownSize
from ankkuri.checks.formulas import anchor_shear
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm, points
from ankkuri.checks.geometry.likeness import length_without_noise, once_for_like
from ankkuri.checks.geometry.sections import Plane
from ankkuri.checks.measure.site_from_model import Sites, bars_round
from ankkuri.checks.measure.site_layers import CHAMFER, INSIDE_FACE
from ankkuri.checks.model.building import Element
from ankkuri.checks.model.inputs import Inputs, Origin
from ankkuri.checks.parallel import Shared
from ankkuri.checks.recognise.anchors import Anchor, AnchorKind
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.fixtures import Plate
from ankkuri.checks.results import Check, Kept, Mark, Status
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.bases.audit import check_base
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.fastenings import named
from ankkuri.checks.rules.fastenings.actions import COLUMNS, NO_LOAD, Action
from ankkuri.checks.rules.fastenings.anchors import check_anchors, check_tabulated_plate
from ankkuri.checks.rules.fastenings.cast_in_parts import CastInParts, insert_products
from ankkuri.checks.rules.fastenings.fixture import Fixture
from ankkuri.checks.rules.fastenings.group import Group
from ankkuri.checks.rules.fastenings.indicative import with_indicative
from ankkuri.checks.rules.fastenings.kept import kept_by_anchors, kept_by_plate, with_kept
from ankkuri.checks.rules.fastenings.loading import Loading
from ankkuri.checks.rules.fastenings.plates import CastInPlate, compare_with_model, stud_points
from ankkuri.checks.rules.outcomes import Answered

Product = PlateProduct | AnchorProduct | UnknownSize | None


class FasteningRules:
    def __init__(self, basis: Basis, catalogue: Catalogue, pool: Executor | None) -> None:
        self._basis, self._catalogue, self._pool = basis, catalogue, pool
        fastenings = basis.structure.fastenings
        inserts = insert_products(catalogue.inserts, fastenings)
        self._products = {each: None if each in inserts else product_of(catalogue, each) for each in fastenings}
        self._completed = {each: _completed(each, product) for each, product in self._products.items()}
        self._sites = Sites(basis.structure.concrete, list(self._completed.values()))
        self._loading = Loading(basis)
        self._parts = CastInParts(basis.structure, self._sites, inserts)

    def answered(self, found: Fastening) -> Answered:
        """A lifter's load is its unit's weight, and no row of the table."""
        columns = () if self._parts.kind(found) == "lifter" else tuple(COLUMNS)
        return Answered(self._basis.loads_with(found.element.index, *columns), columns)

    def start(self, found: Fastening) -> Callable[[], list[Check]]:
        """Measures it and starts its calculations. Gives the function that finishes them."""
        basis, fastening, product = self._basis, self._completed[found], self._products[found]
        actions = self._loading.actions(fastening) or [NO_LOAD]
        if fastening.member < 0:
            reason = (
                "There is no concrete round it. Audit it together with the file that has the concrete, "
                "and with its pockets filled."
            )
            return lambda: [Sheet("fastening.placement").skip(reason, Mark(points(fastening.plane.origin), (0, 0, 0)))]
        checks = []
        if isinstance(product, UnknownSize):
            mark = Mark(points(fastening.plane.origin), (0, 0, 0))
            checks.append(named.check_name(product, mark, has_anchors=bool(fastening.anchors)))
        if not fastening.anchors or (self._parts.is_insert(fastening) and not _has_own_method(product)):
            cast_in = self._cast_in_part(fastening, actions)
            return lambda: checks + cast_in()
        if isinstance(product, PlateProduct):
            return self._tabulated(found, fastening, product, actions)
        group = self._group(fastening, product if isinstance(product, AnchorProduct) else None)
        group = named.with_name(group, found.anchors, product, fastening.element.inputs)
        checks += named.check_likeness(group, found.anchors) or named.check_mixture(
            group, found.anchors, self._catalogue
        )
        if fastening.kind == "base_plate":
            finish = check_base(
                basis, fastening, group, actions, pocket=_mortar(fastening, fastening.pocket), pool=self._pool
            )
        else:
            finish = Shared(partial(check_anchors, group, actions), self._pool).result
        kept = Shared(partial(kept_by_anchors, group), self._pool)
        indicative = partial(with_indicative, group=group, anchors=fastening.anchors, actions=actions)
        return lambda: with_kept(checks + indicative(finish()), kept.result())

    def _cast_in_part(self, part: Fastening, actions: Sequence[Action]) -> Callable[[], list[Check]]:
        if not part.anchors:
            return partial(self._parts.checks, part, None, actions)
        group = self._group(part, None)
        kept = partial(kept_by_anchors, group, pulled_only=self._parts.kind(part) == "lifter")
        if self._parts.is_catalogued(part):
            return lambda: with_kept(self._parts.checks(part, group, actions), kept())
        shared = Shared(partial(_both, self._parts.modelled(part, group, actions), kept), self._pool)
        return lambda: with_kept(*shared.result())

    def _tabulated(
        self, found: Fastening, fastening: Fastening, product: PlateProduct, actions: Sequence[Action]
    ) -> Callable[[], list[Check]]:
        group = self._group(fastening, None, reach=product.size.c_cr_V + 10)
        # The tables know only edges, and a shallow rebate is none.
        group = replace(group, site=group.site.below(CHAMFER + ROUNDING, group.hef - INSIDE_FACE))
        differences = _differences(fastening, product)
        footprint = None
        if fastening.attached:
            left, bottom, right, top = fastening.attached.footprint.bounds
            footprint = (top - bottom, right - left)
        plate = CastInPlate(product, group, footprint)
        by_tables = partial(_both, partial(check_tabulated_plate, plate, actions), partial(kept_by_plate, plate))
        shared = None if differences else Shared(by_tables, self._pool)

        def finish() -> list[Check]:
            checks, kept = shared.result() if shared else ([], kept_by_anchors(self._group(fastening, None)))
            beyond = any(check.rule.endswith(".interaction") and check.status == Status.NOT_CHECKED for check in checks)
            if (differences or beyond) and found.anchors:
                rules = {check.rule for check in checks}
                checks += [
                    each for each in check_anchors(self._group(fastening, None), actions) if each.rule not in rules
                ]
            return with_kept([compare_with_model(plate, differences), *checks], kept)

        return finish

    def _group(self, fastening: Fastening, product: AnchorProduct | None, reach: float = 0.0) -> Group:
        structure, anchors, plate, plane = self._basis.structure, fastening.anchors, fastening.plate, fastening.plane
        kind = max((anchor.kind for anchor in anchors), key=list(AnchorKind).index)
        diameter = product.size.d if product else length_without_noise(min(anchor.diameter for anchor in anchors))
        hef = length_without_noise(min(anchor.embedment for anchor in anchors))
        depth = max(anchor.depth for anchor in anchors)
        reach = max(reach, anchor_shear.edge_reach(hef, min(diameter, 40)))
        site = self._sites.of(fastening, fastening.points, hef, reach)
        member, steel = structure.members[fastening.member], anchors[0].element.inputs
        up = structure.model.frame_of(member.element).direction_to_local(member.element.inputs.casting)
        bottom, top = member.mesh.span(up)
        gap = max(plate.underside, 0.0) if plate else 0.0
        under_column = fastening.kind == "base_plate" or bool(plate and not plate.thickness)  # of steel, or precast
        grouted = under_column or fastening.element.inputs.grout or fastening.bed
        return Group(
            code=self._basis.code,
            concrete=member.element.inputs,
            steel=steel,
            site=site,
            kind=kind,
            diameter=diameter,
            hef=hef,
            depth=depth,
            bonded=min(anchor.bonded for anchor in anchors),
            head_area=min(anchor.head_area for anchor in anchors),
            head_thickness=min(anchor.head_thickness for anchor in anchors),
            threaded=fastening.kind != "embed" or (fastening.listed_as == "socket" and kind == AnchorKind.HEADED),
            buried=_buried(fastening),
            bearing=plate.outline if plate and (gap <= 3 * ROUNDING or grouted) else None,
            gap=gap,
            sunk=max(-plate.underside, 0.0) if plate else 0.0,
            thickness=plate.thickness if plate and plate.underside > -ROUNDING else 0.0,
            clamped=under_column or fastening.levelled,
            product=product,
            bars=bars_round(structure, fastening, fastening.points, max(1.5 * hef, 300) + 100, depth + 100),
            plane=plane,
            up=plane.axes @ up,
            in_pour=(float(plane.origin @ up) - bottom, top - float(plane.origin @ up)),
            fixture=_fixture(fastening),
            mortar=_mortar(fastening, fastening.bed),
            neighbours=self._loading.neighbours(fastening, self._sites.others(fastening, fastening.points, reach), hef),
        )


def _both(checks: Callable[[], list[Check]], kept: Callable[[], Kept | None]) -> tuple[list[Check], Kept | None]:
    """One job, since they measure the same edges and cones."""
    return checks(), kept()


def _has_own_method(product: Product) -> bool:
    """A drop-in socket is drilled in, and the foot that its model may have anchors nothing."""
    return isinstance(product, AnchorProduct) or (isinstance(product, UnknownSize) and product.post_installed)


def _fixture(fastening: Fastening) -> Fixture | None:
    """A base has rules of its own for its plate, and the foot of a precast column is no plate."""
    plate = fastening.plate
    if plate is None or not plate.thickness or fastening.kind == "base_plate":
        return None
    return Fixture(
        inputs=plate.element.inputs,
        outline=plate.outline,
        thickness=plate.thickness,
        points=fastening.points,
        footprint=fastening.attached.footprint if fastening.attached else None,
        bolted=fastening.kind != "embed",
        hole=max(plate.holes, default=0.0),
        washer=fastening.washer,
    )


def _mortar(fastening: Fastening, modelled: Element | None) -> Inputs:
    """Those whose `grout` comes first in the order of precedence: the plate's, or the modelled grout's."""
    candidates = [fastening.element.inputs]
    if modelled:
        own = modelled.inputs
        candidates.append(own)
        if own.origin("concrete") not in (Origin.DEFAULT, Origin.ASSUMED):
            candidates.append(replace(own, grout=own.concrete.fck, origins={"grout": own.origin("concrete")}))
    return min(candidates, key=lambda each: list(Origin).index(each.origin("grout")))


def product_of(catalogue: Catalogue, fastening: Fastening) -> Product:
    elements = [*fastening.parts, *(anchor.element for anchor in fastening.anchors[:1])]
    stated = [each.inputs.product for each in elements if each.inputs.product]
    assembly = fastening.element.assembly
    labels = [label for each in elements for label in each.labels] + list(
        assembly.names[1:] if assembly and not assembly.cast_unit else ()
    )
    sides = fastening.plate.sides if fastening.plate else None
    product = catalogue.find(stated or labels, sides, fastening.anchors[0].diameter if fastening.anchors else None)
    if stated and product is None:
        return UnknownSize(f"No catalogue has the product '{stated[0]}'.", post_installed=fastening.kind != "embed")
    return None if isinstance(product, AnchorProduct) and not fastening.anchors else product


def _completed(fastening: Fastening, product: Product) -> Fastening:
    """A catalogue plate gets its studs where only its plate or its box is modelled, and an anchor its embedment."""
    if isinstance(product, AnchorProduct):
        return replace(fastening, anchors=tuple(named.embedded(anchor, product) for anchor in fastening.anchors))
    if not isinstance(product, PlateProduct) or fastening.member < 0:
        return fastening
    size, plane = product.size, fastening.plane
    if any(anchor.kind != AnchorKind.FLAT for anchor in fastening.anchors):
        return fastening
    vertices = np.vstack([shell.mesh.vertices for shell in fastening.shells])
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(plane.hull(vertices))), axis=0)[:2]
    plane = Plane.through(plane.origin, plane.normal, sides[norm(sides).argmax()] @ plane.axes[:2])
    plate = Plate(fastening.element, plane.hull(vertices), -size.t, size.t)
    studs = tuple(
        Anchor(
            element=fastening.element,
            point=at,
            kind=AnchorKind.HEADED,
            diameter=size.stud,
            depth=size.H,
            embedment=size.H,
            bonded=size.H,
        )
        for at in plane.place(stud_points(size))
    )
    return replace(fastening, plane=plane, plate=plate, anchors=studs)


def _differences(fastening: Fastening, product: PlateProduct) -> list[str]:
    """Beyond the manual's manufacturing tolerances."""
    size, plate, anchors = product.size, fastening.plate, fastening.anchors
    if plate is None:
        return ["no plate is modelled"]
    length, breadth = plate.sides
    found = []
    if max(abs(length - size.L), abs(breadth - size.B)) > 5 or abs(plate.thickness - size.t) > 1.5:
        found.append(f"its plate is {breadth:.0f} × {length:.0f} × {plate.thickness:.0f} mm")
    studs = stud_points(size)
    if len(studs) != len(anchors) or norm(fastening.points[:, None] - studs).min(axis=0).max() > 8:
        found.append("its studs are not where the catalogue has them")
    height = min(anchor.depth for anchor in anchors) + plate.top
    if abs(anchors[0].diameter - size.stud) > 1.5 or abs(height - size.H) > 8:
        found.append(f"its studs are Ø{anchors[0].diameter:g} and it is {height:.0f} mm high")
    return found


def _buried(fastening: Fastening) -> Floats:
    """The plan of the anchors' steel that lies deeper than any plate."""
    plate = fastening.plate
    local = fastening.plane.local(np.vstack([shell.mesh.vertices for shell in fastening.shells]))
    deep = local[local[:, 2] < min(plate.underside if plate else 0, 0) - 26, :2]
    return _distinct_points(deep.round(1) + 0.0)


@once_for_like
def _distinct_points(plan: Floats) -> Floats:
    return np.array(sorted(set(zip(*plan.T.tolist())))).reshape(-1, 2)
