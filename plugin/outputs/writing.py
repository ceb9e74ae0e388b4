"""Writes the formats that were asked for: all of them or, on any failure, none."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from ankkuri.checks.errors import InputError, suggestion
from ankkuri.checks.parallel import Shared
from ankkuri.checks.results import Results
from ankkuri.checks.results.scene import Scene
from ankkuri.ifc_io.bcf.archive import VERSIONS, Archive, read_archive, write_archive
from ankkuri.ifc_io.bcf.history import History
from ankkuri.ifc_io.bcf.snapshot_queue import SnapshotQueue
from ankkuri.ifc_io.bcf.statuses import Statuses
from ankkuri.ifc_io.writing.audited import audited_ifc
from ankkuri.ifc_io.writing.original import Original
from ankkuri.inputs import FilePath
from ankkuri.outputs.results_json import results_json
from ankkuri.outputs.reviews import place_for_topics
from ankkuri.outputs.staging import Staging

FORMATS = ("json", "ifc", "bcf", "html", "xlsx", "select")
_ON_REQUEST = ("pdf",)
_SHARED_WORKBOOK = range(500, 40_000)  # elements; fewer are not worth sending, and more take too much memory


class Outputs:
    """It is made before the audit, so that a bad option costs no waiting."""

    def __init__(
        self,
        out: FilePath | None,
        formats: str | Iterable[str] | None,
        previous: FilePath | None,
        bcf_version: str | None,
        models: Sequence[Any],
    ) -> None:
        listed = FORMATS if formats is None else formats.split(",") if isinstance(formats, str) else formats
        self._formats = {name.strip().lower() for name in listed} - {""}
        for name in sorted(self._formats - {*FORMATS, *_ON_REQUEST}):
            raise InputError(f"there is no format '{name}'; {suggestion(name, (*FORMATS, *_ON_REQUEST))}")
        if "pdf" in self._formats:
            from ankkuri.outputs.pdf.document import require_typst

            require_typst()
        if bcf_version not in (None, *VERSIONS):
            raise InputError(f"there is no BCF version '{bcf_version}'; use 2.1 or 3.0")
        self._out = None if out is None else Path(out)
        if self._out and self._out.exists() and not self._out.is_dir():
            raise InputError(f"{self._out}: it is a file, and the outputs need a folder")
        self._inputs = {Path(model).resolve() for model in models if isinstance(model, str | os.PathLike)}
        self._previous = None if previous is None else Path(previous).resolve()
        self._archive = Archive() if previous is None else read_archive(Path(previous))
        self._archive.version = bcf_version or self._archive.version

    def write(
        self,
        results: Results,
        scene: Scene,
        sources: Sequence[Original],
        advance: Callable[[float], None],
        pool: Executor | None,
        *,
        statuses: Statuses | None = None,
    ) -> Results:
        """Gives the results with what became of the topics."""
        out, wanted = self._out, self._formats if self._out else set()
        advance(0)
        snapshots = SnapshotQueue(scene, pool)
        if "bcf" in wanted or self._previous:
            history = History(self._archive, scene, sources, results, snapshots, statuses=statuses)
            results = replace(results, summary=replace(results.summary, topics=history.update()))
            results = _warned(results, history.warnings())
        if out is None:
            return results
        stems = _stems(sources)
        with Staging() as staging:
            if "bcf" in wanted:
                snapshots.start()
                topics_path, warnings = place_for_topics(staging, out, self._archive)
                results = _warned(results, warnings)
            shared = pool if len(results.elements) in _SHARED_WORKBOOK else None
            workbook = Shared(partial(_workbook, results), shared) if "xlsx" in wanted else None
            advance(0.3)
            if "json" in wanted:
                with staging.file(out / "results.json") as stream:
                    stream.writelines(results_json(results))
            for number, source in enumerate(sources if "ifc" in wanted else ()):
                with staging.file(self._not_a_model(out / f"{stems[number]}.audited.ifc")) as stream:
                    stream.writelines(audited_ifc(source, number, scene.model, results))
            advance(0.6)
            # These load their libraries only when they are asked for.
            if "html" in wanted:
                from ankkuri.outputs.report.page import report_html

                staging.write(out / "report.html", report_html(results, scene))
            if "pdf" in wanted:
                from ankkuri.outputs.pdf.document import calculations_pdf

                staging.write(out / "calculations.pdf", calculations_pdf(results, scene))
            if "select" in wanted:
                from ankkuri.outputs.selections import selections

                for name, content in selections(scene, results, stems):
                    staging.write(self._not_a_model(out / "select" / name), content)
            if workbook:
                with staging.file(out / "results.xlsx") as stream:
                    stream.write(workbook.awaited())
            if "bcf" in wanted:
                snapshots.deliver()
                with staging.file(topics_path) as stream:
                    write_archive(stream, self._archive)
        return results

    def _not_a_model(self, path: Path) -> Path:
        if path.resolve() in self._inputs:
            raise InputError(
                f"{path}: it is one of the models, and would be overwritten; choose another folder with --out"
            )
        return path


def _workbook(results: Results) -> bytes:
    from ankkuri.outputs.workbook import write_workbook

    stream = BytesIO()
    write_workbook(stream, results)
    return stream.getvalue()


def _warned(results: Results, warnings: Sequence[str]) -> Results:
    return replace(results, summary=replace(results.summary, warnings=(*results.summary.warnings, *warnings)))


def _stems(sources: Sequence[Original]) -> list[str]:
    """A name for each model's files, numbered where two are alike."""
    stems: list[str] = []
    for number, source in enumerate(sources, 1):
        stem = Path(source.name).stem
        stems.append(f"{stem}-{number}" if stem.casefold() in map(str.casefold, stems) else stem)
    return stems
