"""A viewpoint: selection, visibility, colours and camera."""

import uuid
from copy import copy

from lxml import etree

from ankkuri.checks.model.building import Element, Model
from ankkuri.checks.model.vocabulary import Stuff
from ankkuri.checks.results import Status
from ankkuri.checks.results.scene import COLOURS
from ankkuri.ifc_io.bcf.camera import FIELD_OF_VIEW, HEIGHT, WIDTH, Camera
from ankkuri.ifc_io.bcf.findings import NAMESPACE, Issue
from ankkuri.ifc_io.bcf.markup import Xml, child, clean, parsed, serialised

_MOST_COMPONENTS = 1000
_STYLE = "host hidden"  # in the GUID, so that a topic stored with another style gets a new view
_GHOST = "40B4BAC3"  # alpha first


def viewpoint(issue: Issue, model: Model, camera: Camera, version: str) -> tuple[str, bytes]:
    """Its GUID, which changes with the view, and its file."""
    by_status: dict[Status, dict[int, Element]] = {}
    for result, check in issue.findings:
        by_status.setdefault(check.status, {}).update((index, model.elements[index]) for index in result._elements)
    position = (model.frame.to_world(camera.position) / 1000).round(4).tolist()
    _, up, forward = model.frame.direction_to_world(camera.axes).round(6).tolist()
    shown = [(status.value, [each.global_id for each in elements.values()]) for status, elements in by_status.items()]
    guid = str(uuid.uuid5(NAMESPACE, repr((issue.guid, position, forward, shown, _STYLE))))

    root = etree.Element("VisualizationInfo", Guid=guid)
    _components(
        child(root, "Components"), issue, {status: list(each.values()) for status, each in by_status.items()}, version
    )
    lens = child(root, "PerspectiveCamera")
    for tag, vector in (("CameraViewPoint", position), ("CameraDirection", forward), ("CameraUpVector", up)):
        point = child(lens, tag)
        for axis, value in zip("XYZ", vector):
            child(point, axis, f"{value:.6f}")
    child(lens, "FieldOfView", FIELD_OF_VIEW)
    if version == "3.0":
        child(lens, "AspectRatio", f"{WIDTH / HEIGHT:.4f}")
    return guid, serialised(root)


def _components(parent: Xml, issue: Issue, by_status: dict[Status, list[Element]], version: str) -> None:
    flagged = list(dict.fromkeys(element for elements in by_status.values() for element in elements))
    host = [issue.member] if issue.member and issue.member not in flagged else []
    made = {element: _component(element) for element in host + flagged}

    def listed(holder: Xml, elements: list[Element]) -> None:
        holder.extend([copy(made[element]) for element in elements[:_MOST_COMPONENTS]])

    listed(child(parent, "Selection"), flagged)
    # Many viewers drop transparency, and they disagree on which side of a clipping plane is cut away. So concrete is
    # shown only where it is itself the finding; the colours make it translucent for whoever turns it on.
    shown = [element for element in flagged if element.stuff != Stuff.CONCRETE] or flagged
    listed(child(child(parent, "Visibility", DefaultVisibility="false"), "Exceptions"), shown)
    if version == "2.1":  # valid 3.0 colouring crashes several readers
        colouring = child(parent, "Coloring")
        for status, elements in by_status.items():
            alpha = _GHOST[:2] if issue.member in elements else ""
            listed(child(colouring, "Color", Color=alpha + COLOURS[status]), elements)
        if host:
            listed(child(colouring, "Color", Color=_GHOST), host)


def _component(element: Element) -> Xml:
    component = etree.Element(
        "Component", {"IfcGuid": clean(element.global_id)} if len(element.global_id) == 22 else {}
    )
    if element.tag.strip():
        child(component, "AuthoringToolId", element.tag)
    return component


def converted(content: bytes, version: str) -> bytes:
    """Someone else's viewpoint, from the other version. What the new one cannot hold is left out."""
    try:
        root = parsed(content)
    except ValueError:
        return content
    for parent, tag in ((root, "Bitmap"), (root, "Bitmaps"), (root, "Components/Coloring")):
        for element in parent.findall(tag):
            _remove(element)
    hints, visibility = root.find(".//ViewSetupHints"), root.find("Components/Visibility")
    for components in root.findall("Components"):
        visibility = child(components, "Visibility", DefaultVisibility="true") if visibility is None else visibility
        if hints is not None:
            (visibility if version == "3.0" else components).insert(0, hints)
    for lens in (*root.findall("PerspectiveCamera"), *root.findall("OrthogonalCamera")):
        etree.strip_elements(lens, "AspectRatio")
        if version == "3.0":
            child(lens, "AspectRatio", f"{WIDTH / HEIGHT:.4f}")
        for angle in lens.findall("FieldOfView") if version == "2.1" else ():
            angle.text = angle.text if (angle.text or "").split(".")[0] in map(str, range(45, 60)) else "60"
    for element in list(root.iter("Selection", "Exceptions", "Lines")):
        if not len(element):
            _remove(element)
    root.set("Guid", root.get("Guid", "").lower())
    return serialised(root)


def _remove(element: Xml) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
