"""The one way through the three packages: read, recognise, measure, check, write."""

import gc
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ankkuri.checks.engine.running import run_rules
from ankkuri.checks.errors import InputError
from ankkuri.checks.measure.survey import BarSurvey
from ankkuri.checks.recognise.structure import recognise
from ankkuri.checks.results import Results
from ankkuri.checks.results.scene import Scene
from ankkuri.ifc_io.reading.reader import read_model
from ankkuri.ifc_io.step import open_source
from ankkuri.ifc_io.writing.original import original_of
from ankkuri.inputs import FilePath
from ankkuri.inputs.annexes import find_code, is_annex
from ankkuri.inputs.load_choices import expand_choices
from ankkuri.inputs.load_files import read_load_files
from ankkuri.inputs.settings import Settings, read_settings
from ankkuri.inputs.signing import exemptions
from ankkuri.outputs.writing import Outputs
from ankkuri.second_process import second_process

if TYPE_CHECKING:
    from ankkuri.checks.engine.deriving.derived import Derived

# Is told the stage, and the share of it that is done.
Progress = Callable[[str, float], None]
_LEAST_SHARED_BYTES = 250_000  # a smaller model is done before a second process has started


@dataclass(frozen=True)
class Request:
    models: Sequence[FilePath | Any]
    out: FilePath | None = None
    loads: FilePath | Sequence[FilePath] | None = None
    config: FilePath | None = None
    code: str | None = None
    formats: str | Iterable[str] | None = None
    previous: FilePath | None = None
    bcf_version: str | None = None

    @property
    def load_files(self) -> list[Path]:
        given = [self.loads] if isinstance(self.loads, str | os.PathLike) else self.loads or ()
        return [Path(each) for each in given if each]


def _quiet(stage: str, share: float) -> None:
    """No progress is shown."""


class Building:
    """A request's files, read and recognised, ready to be checked to any code."""

    def __init__(self, request: Request, progress: Progress = _quiet, pool: Executor | None = None) -> None:
        if not request.models:
            raise InputError("no model was given")
        self._progress, self._pool = progress, pool
        self.settings = read_settings(Path(request.config)) if request.config else Settings()
        code = request.code or self.settings.code
        name = find_code(code).name  # a faulty code stops the audit before the model is read
        self.code = str(code) if is_annex(code) else name
        progress("Reading", 0)
        several = len(request.models) > 1
        sources = [
            open_source(model, f"model{number + 1 if several else ''}.ifc")
            for number, model in enumerate(request.models)
        ]
        files = read_load_files(request.load_files, self.settings.loads, sources)
        model = read_model(sources, self.settings.defaults, self.settings.overrides, partial(progress, "Reading"))
        self._exemptions = exemptions(self.settings.waivers, sources, model)
        progress("Recognising", 0)
        structure = self.structure = recognise(model, pool)
        self._survey = BarSurvey(structure)
        concrete = {member.element.index: member.mesh for member in structure.members.members}
        self.scene = Scene(model, concrete, {part.element.index: part.meshes for part in structure.steel})
        catalogue = self.settings.catalogue()
        self.loads, warnings = expand_choices(files.rows, structure, sources=sources, catalogue=catalogue)
        self.sources = [original_of(source) for source in sources]
        self.warnings = [*files.warnings, *warnings]
        self.derived: Derived | None = None
        if files.analyses:
            from ankkuri.checks.engine.deriving.loading import derive_loads  # most audits have no use for it

            self.derived = derive_loads(structure, files.analyses)
            self.loads += self.derived.loads
            self.warnings += self.derived.warnings

    def check(self, code: str) -> Results:
        results = run_rules(
            self._survey,
            find_code(code),
            self.loads,
            catalogue=self.settings.catalogue(),
            advance=partial(self._progress, "Checking"),
            pool=self._pool,
            exemptions=self._exemptions,
            withheld=self.derived.withheld if self.derived else (),
        )
        results = replace(results, project=self.settings.project)
        summary = replace(results.summary, warnings=(*self.warnings, *results.summary.warnings))
        if self.derived is None:
            return replace(results, summary=summary)
        elements = tuple(map(self.derived.with_sources, results.elements))
        return replace(results, elements=elements, summary=replace(summary, matching=self.derived.counts))


@contextmanager
def _without_collection() -> Iterator[None]:
    """An audit makes millions of objects and next to no cycles: looking for them would take a third of its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _are_large(models: Sequence[FilePath]) -> bool:
    try:
        return sum(Path(model).stat().st_size for model in models) >= _LEAST_SHARED_BYTES
    except OSError:
        return False  # reading it reports the cause


def run(request: Request, progress: Progress = _quiet, processes: bool = False) -> Results:
    outputs = Outputs(request.out, request.formats, request.previous, request.bcf_version, request.models)
    with _without_collection(), second_process(processes and _are_large(request.models)) as pool:
        building = Building(request, progress, pool)
        results = building.check(building.code)
        scene, sources, statuses = building.scene, building.sources, building.settings.statuses
        del building  # writing needs its memory, and none of its measurements
        return outputs.write(results, scene, sources, partial(progress, "Writing"), pool, statuses=statuses)
