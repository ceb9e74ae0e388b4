"""Times the audit against ifcopenshell's mesher and IfcClash, in one run. Needs the `bench` extra and Linux.

python benchmarks/run.py [BARS ...]
"""

import json
import logging
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
from ifcclash.ifcclash import Clasher, ClashSettings

from buildings import in_place, precast

_FRAME = Path(__file__).parents[2] / "shared/acceptance/cases/real-revit2025-ifc4-rc-frame-bars/model.ifc"
_SAMPLE = 1000  # bars that are meshed and clashed; the time is scaled to the whole model


def models(folder: Path, sizes: list[int]) -> Iterator[tuple[str, Path, Path | None]]:
    for make in (precast, in_place):
        for size in sizes:
            model, loads = make(size)
            (folder / "loads.csv").write_text(loads, encoding="utf-8")
            path = model.write(folder / "model.ifc")
            del model
            yield make.__name__.replace("_", " "), path, folder / "loads.csv"
    if _FRAME.exists():
        yield "Revit frame", _FRAME, None


def audit(model: Path, loads: Path | None, out: Path, formats: str) -> tuple[float, float]:
    """The seconds and the peak gigabytes of the whole command."""
    command = [sys.executable, "-m", "ankkuri", "audit", str(model), "--out", str(out), "--formats", formats]
    (out / "issues.bcf").unlink(missing_ok=True)
    # A child inherits its parent's peak memory, so a small process stands between.
    measure = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); "
    measure += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    start = time.perf_counter()
    peak = subprocess.check_output(
        [sys.executable, "-c", measure, *command, *(["--loads", str(loads)] if loads else [])]
    )
    return time.perf_counter() - start, int(peak) / 2**20


def best(model: Path, loads: Path | None, out: Path, formats: str) -> tuple[float, float]:
    """Of three runs, where they are short enough for a busy machine to spoil one."""
    first = audit(model, loads, out, formats)
    return min([first, *(audit(model, loads, out, formats) for _ in range(2 * (first[0] < 20)))])


def rivals(model: Path, bars: int, out: Path) -> tuple[float, float]:
    """The seconds that meshing all the bars on all cores would take, and a clearance check of them in IfcClash."""
    file = ifcopenshell.open(model)
    elements = file.by_type("IfcReinforcingBar")
    sample = elements[:: max(bars // _SAMPLE, 1) | 1]
    share = sum(len(each.Representation.Representations[0].Items) for each in sample) / bars
    start = time.perf_counter()
    mesher = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), file, os.cpu_count(), include=sample)
    more = mesher.initialize()
    while more:
        mesher.get()
        more = mesher.next()
    meshing = time.perf_counter() - start

    settings = ClashSettings()
    settings.output, settings.logger = str(out / "clash.json"), logging.getLogger("clash")
    clasher = Clasher(settings)
    clasher.ifcs[str(model)] = file
    chosen = [{"file": str(model), "mode": "i", "selector": " + ".join(each.GlobalId for each in sample)}]
    clasher.clash_sets = [{"name": "bars", "mode": "clearance", "clearance": 0.02, "check_all": False, "a": chosen}]
    start = time.perf_counter()
    clasher.clash()
    return meshing / share, (time.perf_counter() - start) / share


def main() -> None:
    print(
        "| Model | Bars | Topics | Audit, s | With report, s | Peak, GB | Meshing, s | IfcClash, s | Meshing / audit |"
    )
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch)
        for name, model, loads in models(out, [int(each) for each in sys.argv[1:]] or [10_000, 100_000]):
            seconds, _ = best(model, loads, out, "json,ifc,bcf")
            with_report, peak = best(model, loads, out, "json,ifc,bcf,html")
            with (out / "results.json").open(encoding="utf-8") as results:
                summary = json.loads(results.readline().rstrip(",\n") + "}")["summary"]
            bars = summary["read"]["bars"]
            meshing, clash = rivals(model, bars, out)
            figures = (
                f"{seconds:.1f} | {with_report:.1f} | {peak:.2f} | {meshing:.0f} "
                f"| {clash:.0f} | {meshing / seconds:.1f}"
            )
            print(f"| {name} | {bars} | {summary['topics']['new']} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
