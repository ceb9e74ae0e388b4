"""Draws what a camera sees, with the concrete cut open at the fault. It needs no GPU: Pillow paints back to front."""

import io
import math
from collections.abc import Sequence
from functools import cache, partial

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

from ankkuri.checks.geometry.arrays import Floats
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.sections import polygons, rings
from ankkuri.checks.results import Mark, Status
from ankkuri.checks.results.scene import COLOURS
from ankkuri.ifc_io.bcf.camera import FIELD_OF_VIEW, HEIGHT, WIDTH, Camera
from ankkuri.ifc_io.bcf.snapshot_contents import Chords, Sight, Windows

_FOCAL = HEIGHT / 2 / math.tan(math.radians(FIELD_OF_VIEW / 2))
_MOST_SEGMENTS = 1500
_MOST_SOLIDS = 200
_MOST_CREASES = 300
_KEY_PLAN = (190, 50)  # the room for the member, in pixels
# A palette keeps the file small and quick to compress.
PAPER, CONCRETE, OUTLINE, FAINT, STEEL, STEEL_EDGE, INK, AREA, FLAG, FLAG_EDGE = range(10)
_RAMP = 8  # shades of text, from its ground to its ink
_ON_PAPER, _ON_FLAG = 10, 10 + _RAMP
_PALETTE = bytes.fromhex("FFFFFF DDE0E4 4A5360 B4BAC3 8E99A8 5F6977 123A8C B5CFF2")
_LONGEST_NAME = 28
_PLAIN = str.maketrans("Ø²×äöåÄÖ", "d2xaoaAO") | str.maketrans({"°": " deg", "θ": "theta", "β": "beta"})


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(size)


@cache
def _glyph(letter: str, size: int) -> Floats:
    """Its shades. Laying out a line with FreeType takes longer than the rest of a picture."""
    grey = Image.new("L", (round(_font(size).getlength(letter)), size + 5))
    ImageDraw.Draw(grey).text((0, 0), letter, fill=255, font=_font(size))
    return np.asarray(grey.point(lambda shade: shade * _RAMP // 256))


@cache
def _palette(status: Status) -> bytes:
    flag = bytes.fromhex(COLOURS[status])
    dark, white, ink = bytes(part * 2 // 3 for part in flag), _PALETTE[:3], _PALETTE[3 * INK : 3 * INK + 3]
    ramps = (
        a + (b - a) * step // (_RAMP - 1)
        for ends in ((white, ink), (dark, white))
        for step in range(_RAMP)
        for a, b in zip(*ends)
    )
    return _PALETTE + flag + dark + bytes(ramps)


class _Canvas:
    def __init__(self, camera: Camera, status: Status) -> None:
        self.camera = camera
        self.image = Image.new("P", (WIDTH, HEIGHT), PAPER)
        self.image.putpalette(_palette(status))
        self.draw = ImageDraw.Draw(self.image)

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """Pixels, and the distance ahead."""
        seen = (points - self.camera.position) @ self.camera.axes.T
        ahead = np.maximum(seen[..., 2], 0.1 * self.camera.radius)
        pixels = np.array([WIDTH / 2, HEIGHT / 2 - 10]) + _FOCAL * seen[..., :2] * [1, -1] / ahead[..., None]
        return pixels.clip(-1e5, 1e5), ahead  # Pillow walks every pixel of an outline, however far off the picture

    def flat(self, points: Floats) -> list[float]:
        return list(self.project(points)[0].ravel().tolist())

    def write(self, x: float, y: float, text: str, ramp: int, size: int) -> None:
        glyphs = [_glyph(letter if " " <= letter <= "~" else "?", size) for letter in text.translate(_PLAIN) or " "]
        shades = np.concatenate(glyphs, axis=1) + ramp
        self.image.paste(Image.frombytes("P", shades.shape[::-1], shades.tobytes()), (round(x), round(y)))


def snapshots(sights: Sequence[Sight]) -> list[bytes]:
    return [_png(_draw(sight)) for sight in sights]


def _draw(sight: Sight) -> Image.Image:
    view = sight.view
    canvas, mark, caption = _Canvas(view.camera, view.status), view.mark, view.caption
    _concrete(canvas, sight.concrete, sight.on_face)
    _areas(canvas, mark)
    _bars(canvas, sight.chords, view.flagged)
    _steel(canvas, [(mesh, index in view.flagged) for index, mesh in sight.steel])
    for ring in mark.areas:  # again, since a plate may hide it
        canvas.draw.line(canvas.flat(np.array(ring)), INK, 2)
    _dimension(canvas, mark)
    if sight.host:
        _key_plan(canvas, *sight.host, np.array(mark.path[0]))
    canvas.draw.rectangle((0, HEIGHT - 28, WIDTH, HEIGHT), FLAG_EDGE)
    canvas.write(8, HEIGHT - 24, caption if len(caption) < 82 else caption[:79] + "...", _ON_FLAG, 15)
    return canvas.image


def _png(image: Image.Image) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=2)
    return stream.getvalue()


def _concrete(canvas: _Canvas, meshes: list[Mesh], on_face: bool) -> None:
    section, reach = canvas.camera.section, 2 * canvas.camera.radius
    if not meshes:
        return
    creases = np.concatenate([mesh.creases for mesh in meshes])
    _, a, b = Windows([canvas.camera], 0.005, 2).clipped(np.zeros(1, int), creases[:, 0], creases[:, 1])
    for line in np.hstack([canvas.project(a)[0], canvas.project(b)[0]]).tolist():
        canvas.draw.line(line, FAINT)
    height = -26 if on_face else -0.5
    level = section.origin @ section.normal + height
    for mesh in meshes:
        low, high = mesh.span(section.normal)
        if not low < level < high:
            continue
        cut = shapely.clip_by_rect(section.section(mesh, height), -1.2 * reach, -reach, 1.2 * reach, reach)
        for polygon in polygons(cut):
            for number, ring in enumerate(rings(polygon)):
                outline = canvas.flat(section.place(ring))
                canvas.draw.polygon(outline, PAPER if number else CONCRETE)
                canvas.draw.line(outline, OUTLINE, 2)


def _areas(canvas: _Canvas, mark: Mark) -> None:
    """With a line from each corner to the nearest cone's tip."""
    for ring in mark.areas:
        canvas.draw.polygon(canvas.flat(np.array(ring)), AREA, INK)
    corners = [point for ring in mark.areas for point in ring] if mark.apexes else []
    for corner in corners[:24]:
        apex = min(mark.apexes, key=partial(math.dist, corner))
        canvas.draw.line(canvas.flat(np.array([corner, apex])), INK)


def _bars(canvas: _Canvas, chords: Chords, flagged: frozenset[int]) -> None:
    a, b = chords.a, chords.b
    chosen = np.array([owner in flagged for owner in chords.owner.tolist()], bool)
    (start, ahead_a), (end, ahead_b) = canvas.project(a), canvas.project(b)
    half = (_FOCAL * chords.radius / np.minimum(ahead_a, ahead_b)).clip(1, 40)
    order = np.lexsort((-(ahead_a + ahead_b), chosen))[-_MOST_SEGMENTS:]
    nearer = np.where((ahead_a < ahead_b)[:, None], start, end)
    end_on = abs(ahead_a - ahead_b) > 0.8 * np.linalg.norm(b - a, axis=1)
    for line, (x, y), r, is_flagged, capped, joined in zip(
        *(each[order].tolist() for each in (np.hstack([start, end]), nearer, half, chosen, end_on, chords.bent))
    ):
        canvas.draw.line(line, FLAG if is_flagged else STEEL, round(2 * r))
        if capped or (r > 3 and joined):
            canvas.draw.ellipse(
                (x - r + 0.5, y - r + 0.5, x + r - 0.5, y + r - 0.5), (FLAG if is_flagged else STEEL) + capped
            )


def _steel(canvas: _Canvas, meshes: list[tuple[Mesh, bool]]) -> None:
    """Each solid as its outline. Columns and beams are left out: they would hide the fastening."""
    camera = canvas.camera
    small = [(mesh, flagged) for mesh, flagged in meshes if flagged or (mesh.high - mesh.low).max() < 2 * camera.radius]
    small.sort(key=lambda each: float((each[0].low + each[0].high) @ camera.section.normal))
    for mesh, flagged in small[-_MOST_SOLIDS:]:
        if abs(camera.section.local((mesh.low + mesh.high) / 2)[2]) < camera.radius:
            outline = shapely.get_coordinates(
                shapely.convex_hull(shapely.multipoints(canvas.project(mesh.vertices)[0]))
            )
            if len(outline) > 2:
                canvas.draw.polygon(
                    outline.ravel().tolist(), FLAG if flagged else STEEL, FLAG_EDGE if flagged else STEEL_EDGE
                )


def _dimension(canvas: _Canvas, mark: Mark) -> None:
    path = canvas.project(np.array(mark.path))[0]
    if len(path) > 1:
        canvas.draw.line(path.ravel().tolist(), INK, 3)
    for x, y in path[[0, -1]].tolist():
        canvas.draw.ellipse((x - 3, y - 3, x + 3, y + 3), INK)
    if mark.label:
        x, y = path.mean(axis=0).tolist()
        width = 10 * len(mark.label) + 12
        left, top = min(max(x + 40, 0), WIDTH - width), min(max(y - 70, 0), HEIGHT - 60)
        canvas.draw.line((x, y, left, top + 26), INK)
        canvas.draw.rectangle((left, top, left + width, top + 26), PAPER, INK)
        canvas.write(left + 6, top + 2, mark.label, _ON_PAPER, 18)


def _key_plan(canvas: _Canvas, name: str, mesh: Mesh, point: Floats) -> None:
    """A close-up of two bars could be anywhere: this shows the whole member from its broad side, with the place."""
    box = mesh.box
    across, up = (1, 0) if abs(box.axes[0, 2]) > abs(box.axes[1, 2]) + 0.5 else (0, 1)
    axes = np.array([axis * np.sign(axis[abs(axis).argmax()]) for axis in box.axes[[across, up]]])
    size = np.maximum(box.size[[across, up]], 1)
    scale = float((_KEY_PLAN / size).min())
    width, height = _KEY_PLAN[0] + 20, scale * size[1] + 20

    def placed(points: Floats) -> Floats:
        return np.asarray((points - box.centre) @ axes.T * [scale, -scale] + [width / 2, height / 2])

    canvas.draw.rectangle((0, 0, width, height + 38), PAPER, FAINT)
    for line in placed(mesh.creases[:_MOST_CREASES]).reshape(-1, 4).tolist():
        canvas.draw.line(line, OUTLINE)
    x, y = placed(point).tolist()
    canvas.draw.ellipse((x - 5, y - 5, x + 5, y + 5), FLAG, FLAG_EDGE)
    left, bottom = axes @ (point - box.centre) + size / 2
    canvas.write(
        8, height - 2, name if len(name) <= _LONGEST_NAME else "..." + name[3 - _LONGEST_NAME :], _ON_PAPER, 13
    )
    canvas.write(8, height + 16, f"{abs(left):.0f} mm from left, {abs(bottom):.0f} mm up", _ON_PAPER, 13)
