"""Puts each fastening's rows of the load table where they act, on it and on the concrete of its neighbours."""

from dataclasses import replace

import numpy as np

from ankkuri.checks.formulas import strength
from ankkuri.checks.geometry.arrays import Floats, norm
from ankkuri.checks.measure.site_from_model import on_same_face
from ankkuri.checks.model.loads import Load
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.fastenings.actions import COLUMNS, Action, action_of, rigid_forces
from ankkuri.checks.rules.fastenings.neighbours import Neighbours, Push


class Loading:
    def __init__(self, basis: Basis) -> None:
        self._basis = basis
        self._known_actions: dict[Fastening, list[Action]] = {}
        self._known_tensions: dict[Fastening, list[Floats]] = {}

    def actions(self, fastening: Fastening) -> list[Action]:
        if fastening not in self._known_actions:
            self._known_actions[fastening] = self._actions(fastening)
        return self._known_actions[fastening]

    def _tensions(self, fastening: Fastening) -> list[Floats]:
        if fastening not in self._known_tensions:
            self._known_tensions[fastening] = self._most_tensions(fastening)
        return self._known_tensions[fastening]

    def _actions(self, fastening: Fastening) -> list[Action]:
        """Each about the attached part, or the plate's centre where there is none."""
        axes = self._basis.structure.model.frame_of(fastening.element).direction_to_world(fastening.plane.axes)
        at = fastening.attached.centre if fastening.attached else np.zeros(2)
        actions = []
        for load in self._basis.loads_with(fastening.element.index, *COLUMNS):
            action = action_of(load, axes)
            reduced = _is_about_centre(load, fastening)
            actions.append(action.about(at) if reduced else replace(action, at=(float(at[0]), float(at[1]))))
        return actions

    def _most_tensions(self, fastening: Fastening) -> list[Floats]:
        """In each anchor, for each action."""
        area, plate = strength.circle(fastening.anchors[0].diameter), fastening.plate
        found = []
        for action in self.actions(fastening):
            loads = (np.r_[action.tension, moment] for moment in action.centred.moments)
            pulls = [rigid_forces(fastening.points, area, plate and plate.outline, load) for load in loads]
            evenly = np.full(len(fastening.anchors), action.tension / len(fastening.anchors))
            found.append(np.max([each.anchors if each else evenly for each in pulls], axis=0).clip(0))
        return found

    def neighbours(self, fastening: Fastening, others: list[tuple[Fastening, int]], depth: float) -> Neighbours:
        if not others:
            return Neighbours.none()
        plane = fastening.plane
        anchors = [other.anchors[index] for other, index in others]
        axes = np.array([other.plane.axes for other, _ in others]) @ plane.axes.T
        same_face = np.array([on_same_face(fastening, other, depth) for other, _ in others])
        pushes = []
        for row, (other, index) in enumerate(others if self.actions(fastening) else ()):
            for number, action in enumerate(self.actions(other)):
                shear = action.shears[0][0] / len(other.anchors)
                directed = len(action.shears) == 1
                pushes.append(
                    Push(
                        anchor=row,
                        case=action.case,
                        tension=0.0 if same_face[row] else float(self._tensions(other)[number][index]),
                        shear=directed * shear @ axes[row, :2],
                        any_way=0.0 if directed else float(norm(shear)),
                    )
                )
        return Neighbours(
            entries=plane.local(np.array([anchor.point for anchor in anchors])),
            axes=axes,
            embedments=np.array([anchor.embedment for anchor in anchors]),
            same_face=same_face,
            pushes=tuple(pushes),
        )


def _is_about_centre(load: Load, fastening: Fastening) -> bool:
    """Moments in the world's axes that are given for the plate itself already hold the attached part's offset."""
    part = fastening.attached and fastening.attached.element
    names = (part.global_id, part.tag, part.name) if part and part is not fastening.element else ()
    on_part = load.element.casefold() in (name.strip().casefold() for name in names)
    return any(load.vector("M")) and not on_part
