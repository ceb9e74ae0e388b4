"""Reads a socket or a lifter as one anchor along its own axis, whichever way the member lies."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, norm
from ankkuri.checks.geometry.sections import Plane, Region
from ankkuri.checks.model.building import Model
from ankkuri.checks.recognise.anchor_ends import anchor_of
from ankkuri.checks.recognise.anchor_faces import THICKEST_CAST_IN_PLATE, faces_around
from ankkuri.checks.recognise.anchors import Anchor, AnchorKind
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.couplers import Coupling, End
from ankkuri.checks.recognise.fastenings import Fastening, aligned_plane
from ankkuri.checks.recognise.flush_plates import LONGEST_ANCHOR_BAR, bar_anchor
from ankkuri.checks.recognise.shells import Shell
from ankkuri.checks.recognise.stems import SHALLOWEST_ANCHOR, Stem

INSERTS = ("socket", "lifter")
ASKEW = "it does not point squarely at a face that it reaches"
SEVERAL = "it is several pieces that lie apart, in one element"

_SHANK_CUTS = (0.3, 0.45, 0.6, 0.75)  # of its depth; the thinnest section is the shank's
_SOLID_FILL = 0.9  # of the hull of a section; a sleeve fills less
_SLEEVE_WIDTH = 0.6  # diameters from the axis, beyond which steel round a tail is its sleeve
_FURTHEST_PIECE = 2  # diameters from the axis
_NO_FELLOWS = np.zeros((0, 3))


def with_own_anchor(listed: Fastening, concrete: Concrete) -> Fastening:
    """With its anchor, and in the face that it points at; or with the reason why it has none."""
    held = [each for each in listed.shells if each.host == listed.member and each.inside is not None]
    if not held:
        return listed
    longest = max(held, key=lambda each: each.mesh.box.size[0])
    faces = faces_around(held, concrete)
    # A bent tail or a wide foot has its box askew, so the sleeve's axis is tried too.
    ahead = [face for shell in (longest, *held) for face in faces[shell][:2] if face]
    tops = [(_heights(listed.shells, face)[1], face) for face in ahead]
    reached = [(top, face) for top, face in tops if top > -THICKEST_CAST_IN_PLATE]
    if not reached:
        return replace(listed, unread=ASKEW)
    face = max(reached, key=lambda each: round(each[0]))[1]
    stem = _stem_of(listed, face)
    if stem is None:
        through = any(other.normal @ face.normal < 0 and top > -ROUNDING for top, other in reached)
        what = "a tube through the member" if through else "drawn with no single solid shank"
        return replace(listed, unread=f"it is {what}")
    if any(_lies_apart(shell, stem) for shell in listed.shells):
        return replace(listed, unread=SEVERAL)
    anchor = anchor_of(stem, stem.plane, _NO_FELLOWS)
    if anchor.kind == AnchorKind.FLAT:
        return replace(listed, unread="it is drawn with no round shank")
    if anchor.kind != AnchorKind.HEADED:
        anchor = replace(anchor, bonded=anchor.bonded - _sleeve_depth(listed.shells, stem.plane, anchor))
    axes = concrete.members[listed.member].box.axes
    plane = aligned_plane(stem.plane, plate=None, points=anchor.point[None], host_axes=axes)
    return replace(listed, plane=plane, anchors=(anchor,))


def with_coupled_bar(listed: Fastening, couplings: dict[End, Coupling], model: Model) -> Fastening:
    """A socket on a short reinforcing bar is held by that bar. On a longer one it is a coupler of the main bars."""
    if listed.listed_as != "socket" or listed.anchors:
        return listed
    lines, plane = model.bars.lines, listed.plane
    held = [(end, each.partner) for end, each in couplings.items() if each.device in listed.parts]
    if len(held) != 1 or lines.length[held[0][0][0]] > LONGEST_ANCHOR_BAR:
        return replace(listed, unread="it couples bars, whose ends have checks of their own") if held else listed
    bar, sense = held[0][0]
    tip = lines.b[lines.first[bar + 1] - 1] if sense > 0 else lines.a[lines.first[bar]]
    anchor = bar_anchor(bar, tip=tip, plane=plane, model=model)
    bottom, top = _heights(listed.shells, plane)
    if top < -THICKEST_CAST_IN_PLATE or anchor.depth < SHALLOWEST_ANCHOR - bottom:
        return listed
    in_sleeve = float(plane.local(tip)[2]) - bottom
    return replace(listed, anchors=(replace(anchor, bonded=anchor.bonded - max(in_sleeve, 0)),), unread="")


def _lies_apart(shell: Shell, stem: Stem) -> bool:
    return bool(stem.plane.hull(shell.mesh.vertices).distance(shapely.Point(0, 0)) > _FURTHEST_PIECE * stem.diameter)


def _heights(shells: Sequence[Shell], face: Plane) -> tuple[float, float]:
    heights = face.local(np.vstack([each.mesh.vertices for each in shells]))[:, 2]
    return float(heights.min()), float(heights.max())


def _stem_of(listed: Fastening, face: Plane) -> Stem | None:
    """By the thinnest solid section along it."""
    depth = -_heights(listed.shells, face)[0]
    solid: list[tuple[Region, Shell]] = []
    for share in _SHANK_CUTS if depth > SHALLOWEST_ANCHOR else ():
        cuts = [(face.section(shell.mesh, -share * depth), shell) for shell in listed.shells]
        widest = max(cuts, key=lambda each: each[0].convex_hull.area)
        if widest[0].area > _SOLID_FILL * widest[0].convex_hull.area:
            solid.append(widest)
    if not solid:
        return None
    section, shell = min(solid, key=lambda each: round(each[0].area))
    centre = shapely.get_coordinates(section.centroid)[0]
    return Stem(
        shell=shell,
        plane=Plane(face.place(centre), face.axes),
        member=listed.member,
        shank=shapely.transform(section.convex_hull, lambda points: points - centre),
        diameter=2 * float(shapely.minimum_bounding_radius(section)),
        through=False,
        hollow=False,
        fittings=[each for each in listed.shells if each is not shell],
    )


def _sleeve_depth(shells: Sequence[Shell], plane: Plane, anchor: Anchor) -> float:
    """A tail has no bond inside its sleeve."""
    local = plane.local(np.vstack([each.mesh.vertices for each in shells]))
    sleeve = (norm(local[:, :2]) > _SLEEVE_WIDTH * anchor.diameter) & (local[:, 2] > -anchor.depth / 2)
    return -float(local[sleeve, 2].min(initial=0))
