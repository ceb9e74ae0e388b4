"""What the page is given: the results, and as many sheets and shapes as a browser handles with ease."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from ankkuri.checks import VERSION
from ankkuri.checks.geometry.arrays import Floats, Ints
from ankkuri.checks.results import SEVERITY, Check, ElementResult, Mark, Point, Results
from ankkuri.checks.results.ends import ends_in_words
from ankkuri.checks.results.glossary import SYMBOL, meaning, spelling
from ankkuri.checks.results.ranking import STRENGTH_RULES
from ankkuri.checks.results.rule_table import title_of
from ankkuri.checks.results.scene import COLOURS, Scene
from ankkuri.outputs.results_json import calculation, calculation_key

MOST_SHEETS = 20_000
MOST_BARS = 30_000
MOST_TRIANGLES = 1_000_000
_SAGITTA = 1.0  # mm


class _Checks:
    """Each distinct calculation once, and the points of all marks in one list."""

    def __init__(self) -> None:
        self.symbols: set[tuple[str, str]] = set()  # with their rules
        self.formulas: set[str] = set()
        self.calculations: list[dict[str, object]] = []
        self.points: list[Point] = []
        self._numbers: dict[object, int] = {}

    def entry(self, check: Check, whole: bool) -> tuple[object, ...]:
        key = calculation_key(check) if whole else (check.rule, check.status, check.message)
        number = self._numbers.get(key)
        if number is None:
            number = self._numbers[key] = len(self.calculations)
            for step in check.working if whole else ():
                self.symbols.add((check.rule, step.symbol))
                self.formulas.add(step.formula)
            left_out = ("values",) if whole else ("values", "inputs", "working", "assumptions")
            self.calculations.append({name: each for name, each in calculation(check).items() if name not in left_out})
        mark = self._mark(drawn) if whole and (drawn := check._drawn) else None
        return (number, mark) if check.cause is None else (number, mark, check.cause)

    def spellings(self) -> dict[str, tuple[str, str]]:
        names = {name for _, name in self.symbols} | set(SYMBOL.findall(" ".join(self.formulas)))
        return {name: spelling(name) for name in sorted(names)}

    def _mark(self, mark: Mark) -> tuple[object, ...]:
        first = len(self.points)
        self.points += (mark.normal, *mark.path, *mark.apexes)
        for ring in mark.areas:
            self.points += ring
        extras = (len(mark.apexes), [len(ring) for ring in mark.areas], mark.diagram, mark.actions, mark.along)
        return (first, len(mark.path), mark.label, *(extras if mark.areas or mark.apexes or mark.along else ()))


def payload(results: Results, scene: Scene) -> tuple[dict[str, object], bytes]:
    """The data, and the arrays that it describes, end to end."""
    ordered = sorted(results.elements, key=lambda each: (-SEVERITY[each.status], each.kind == "bar"))
    checks = _Checks()
    accounts: dict[tuple[tuple[str, int], ...], int] = {}
    elements = [
        (
            *(each.name, each.global_id, each.tag, each.kind, each.storey, each.status, each.count),
            accounts.setdefault(tuple(each.ends.items()), len(accounts)),
            [checks.entry(check, number < MOST_SHEETS) for check in each.checks],
            each._along,
        )
        for number, each in enumerate(ordered)
    ]
    result_of = np.full(len(scene.model.elements), -1)
    for number in reversed(range(len(ordered))):
        for index in ordered[number]._elements:
            result_of[index] = number
    omitted = [f"{len(ordered) - MOST_SHEETS} elements have a row but no sheet"] * (len(ordered) > MOST_SHEETS)
    arrays = {
        "marks": np.array(checks.points, np.float32),
        **_bars(scene, ordered, result_of, omitted),
        **_meshes(scene, result_of, omitted),
    }
    data: dict[str, object] = {
        "version": VERSION,
        "date": date.today().isoformat(),
        "code": results.code,
        "models": results.models,
        "summary": results.summary,
        "titles": {rule: title_of(rule) for rule in results.summary.rules},
        "project": results.project,
        "strength": sorted(STRENGTH_RULES),
        "meanings": {f"{rule} {name}": meaning(rule, name) for rule, name in sorted(checks.symbols)},
        "spellings": checks.spellings(),
        "colours": {status.value: f"#{colour}" for status, colour in COLOURS.items()},
        "ends": ends_in_words(results.summary.ends),
        "accounts": [ends_in_words(dict(each)) for each in accounts],
        "omitted": omitted,
        "calculations": checks.calculations,
        "elements": elements,
        "arrays": [(name, array.dtype.kind, array.size) for name, array in arrays.items()],
    }
    return data, b"".join(array.astype(f"<{array.dtype.kind}4").tobytes() for array in arrays.values())


def _bars(scene: Scene, ordered: Sequence[ElementResult], result_of: Ints, omitted: list[str]) -> dict[str, Floats]:
    """Each bar as a run of points. Where not all fit, those of the members with the worst results are kept."""
    bars = scene.model.bars
    lines, shown = bars.lines, np.arange(len(bars))
    if len(bars) > MOST_BARS:
        first: dict[tuple[str, ...], int] = {}
        rank = np.array([first.setdefault(each.hosts[:1], number) for number, each in enumerate(ordered)])
        shown = np.sort(np.argsort(rank[result_of[bars.owner]], kind="stable")[:MOST_BARS])
        omitted.append(f"{len(bars) - MOST_BARS} bars, of the members with the best results, are not drawn")
    _, piece = lines.pieces_of(shown)
    row, low, _ = lines.chords(piece, lines.station[piece], lines.station[piece] + lines.size[piece], _SAGITTA)
    ends = np.searchsorted(lines.bar[piece[row]], shown, "right")
    points = np.insert(lines.locate(low, piece[row])[0], ends, lines.b[lines.first[shown + 1] - 1], axis=0)
    return {
        "barPoints": points,
        "barEnds": ends + np.arange(len(shown)) + 1,
        "barRadius": bars.radius[shown],
        "barResult": result_of[bars.owner[shown]],
    }


def _meshes(scene: Scene, result_of: Ints, omitted: list[str]) -> dict[str, Floats]:
    """Flagged steel comes first, then the concrete, and last the steel that has no result."""
    steel = [(index, mesh) for index, meshes in scene.steel.items() for mesh in meshes]
    audited = sorted((each for each in steel if result_of[each[0]] >= 0), key=lambda each: result_of[each[0]])
    half = np.searchsorted(np.cumsum([len(mesh.faces) for _, mesh in audited]), MOST_TRIANGLES / 2)
    other = [each for each in steel if result_of[each[0]] < 0]
    listed = [*audited[:half], *scene.concrete.items(), *audited[half:], *other]
    fit = np.searchsorted(np.cumsum([len(mesh.faces) for _, mesh in listed]), MOST_TRIANGLES)
    if fit < len(listed):
        omitted.append(f"{len(listed) - fit} solids are not drawn")
    table = [
        (result_of[index], index in scene.concrete, len(mesh.vertices), len(mesh.faces)) for index, mesh in listed[:fit]
    ]
    return {
        "meshes": np.array(table, int),
        "vertices": np.concatenate([np.zeros((0, 3)), *(mesh.vertices for _, mesh in listed[:fit])]),
        "faces": np.concatenate([np.zeros((0, 3), int), *(mesh.faces for _, mesh in listed[:fit])]),
    }
