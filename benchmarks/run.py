"""Times the audit against ifcopenshell's mesher and IfcClash, in one run. Needs the `bench` extra and Linux.

python benchmarks/run.py [BARS ...]

The panels are about as many bars, up to 2,000 members.
"""

import json
import logging
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import median

import ifcopenshell
import ifcopenshell.geom
from ifcclash.ifcclash import Clasher, ClashSettings

from buildings import in_place, precast
from panels import panels

_FRAME = Path(__file__).parents[2] / "shared/acceptance/cases/real-revit2025-ifc4-rc-frame-bars/model.ifc"
_SAMPLE = 1000  # bars that are meshed and clashed; the time is scaled to the whole model
_ROUNDS = 3
_BARS_IN_PANEL, _MOST_PANELS = 33, 2000
_COLUMNS = (
    "Model",
    "Bars",
    "Topics",
    "Audit, s",
    "All formats, s",
    "Peak, GB",
    "Meshing, s",
    "IfcClash, s",
    "Meshing / audit",
)
_QUICK_COMMANDS = ("--help", "calc anchorage --diameter 12", "calc sbkl 200x200 --thickness 250 --tension 20")


def models(folder: Path, sizes: list[int]) -> Iterator[tuple[str, Path, Path | None]]:
    for make in (precast, in_place, panels):
        for size in sizes:
            model, loads = make(min(size // _BARS_IN_PANEL, _MOST_PANELS) if make is panels else size)
            (folder / "loads.csv").write_text(loads, encoding="utf-8")
            path = model.write(folder / "model.ifc")
            del model
            yield make.__name__.replace("_", " "), path, folder / "loads.csv"
    if _FRAME.exists():
        yield "Revit frame", _FRAME, None


def audit(model: Path, loads: Path | None, out: Path, formats: str) -> tuple[float, float]:
    """The seconds of the whole command, and the sum of its processes' peaks in gigabytes."""
    command = [sys.executable, "-m", "ankkuri", "audit", model, "--out", out, "--formats", formats]
    (out / "issues.bcf").unlink(missing_ok=True)
    peaks: dict[str, int] = {}
    start = time.perf_counter()
    with subprocess.Popen([*command, *(["--loads", loads] if loads else [])], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peaks.update(peak_kilobytes(str(process.pid)))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
    if process.returncode:
        sys.exit(f"The audit of {model} failed.")
    return time.perf_counter() - start, sum(peaks.values()) / 2**20


def peak_kilobytes(pid: str) -> Iterator[tuple[str, int]]:
    """Of a process and its children, as long as they live."""
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
            yield pid, int(found[1])
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            yield from peak_kilobytes(child)


class Rivals:
    """Each gives the seconds that all the bars would take, from a sample of them."""

    def __init__(self, model: Path) -> None:
        self._model, self._file = model, ifcopenshell.open(model)
        elements = self._file.by_type("IfcReinforcingElement")
        items = [len(each.Representation.Representations[0].Items) for each in elements]
        self.bars = sum(items)
        step = max(self.bars // _SAMPLE, 1) | 1  # an odd step does not keep to one kind of bar
        self._sample, self._share = elements[::step], sum(items[::step]) / self.bars

    def mesh(self) -> float:
        start = time.perf_counter()
        settings = ifcopenshell.geom.settings()
        mesher = ifcopenshell.geom.iterator(settings, self._file, os.cpu_count(), include=self._sample)
        more = mesher.initialize()
        while more:
            mesher.get()
            more = mesher.next()
        return (time.perf_counter() - start) / self._share

    def clash(self, out: Path) -> float:
        settings = ClashSettings()
        settings.output, settings.logger = str(out / "clash.json"), logging.getLogger("clash")
        clasher = Clasher(settings)
        clasher.ifcs[str(self._model)] = self._file
        selector = " + ".join(each.GlobalId for each in self._sample)
        chosen = [{"file": str(self._model), "mode": "i", "selector": selector}]
        clasher.clash_sets = [{"name": "bars", "mode": "clearance", "clearance": 0.02, "check_all": False, "a": chosen}]
        start = time.perf_counter()
        clasher.clash()
        return (time.perf_counter() - start) / self._share


def row(model: Path, loads: Path | None, out: Path) -> list[str]:
    """The audit and the mesher take turns, so that a machine whose speed drifts slows both alike."""
    rivals = Rivals(model)
    plain, reported, peaks, meshing = [], [], [], []
    for _ in range(_ROUNDS):
        plain.append(audit(model, loads, out, "json,ifc,bcf")[0])
        meshing.append(rivals.mesh())
        seconds, peak = audit(model, loads, out, "json,ifc,bcf,html,xlsx,select")
        reported.append(seconds)
        peaks.append(peak)
    with (out / "results.json").open(encoding="utf-8") as results:
        summary = json.loads(results.readline().rstrip(",\n") + "}")["summary"]
    ratios = [slow / quick for slow, quick in zip(meshing, plain)]
    return [
        str(summary["read"]["bars"]),
        str(summary["topics"]["new"]),
        f"{median(plain):.1f}",
        f"{median(reported):.1f}",
        f"{max(peaks):.2f}",
        f"{median(meshing):.0f}",
        f"{rivals.clash(out):.0f}",
        f"{median(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})",
    ]


def start_up(arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "ankkuri", *arguments.split()], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    print("|", " | ".join(_COLUMNS), "|")
    print("|---" * len(_COLUMNS) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch)
        for name, model, loads in models(out, [int(each) for each in sys.argv[1:]] or [10_000, 100_000]):
            print("|", " | ".join([name, *row(model, loads, out)]), "|", flush=True)
    print("\n| Command | Seconds |\n|---|---|")
    for arguments in _QUICK_COMMANDS:
        print(f"| `ankkuri {arguments}` | {median(start_up(arguments) for _ in range(9)):.2f} |")


if __name__ == "__main__":
    main()
