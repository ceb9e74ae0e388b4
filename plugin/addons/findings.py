"""What both add-ons need, from the standard library alone: running an audit, and reading its findings."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

BUILT_WITH = ""  # the Python that has Ankkuri; the build fills it in
COLOURS = {"fail": (0.84, 0.18, 0.18), "review": (0.91, 0.58, 0.05)}


class Finding(NamedTuple):
    """`ids` are the GlobalIds of the element and its parts."""

    status: str
    utilisation: float
    name: str
    rule: str
    text: str
    ids: "list[str]"


def read_findings(path: Path) -> "list[Finding]":
    """The worst first. Raises ValueError, with a message for the user."""
    try:
        results = json.loads(path.read_text(encoding="utf-8-sig"), object_hook=_without_working)
        found = [
            Finding(
                check["status"],
                check["utilisation"] or 0.0,
                element["name"] or element["global_id"],
                check["rule"],
                f"{check['message']} {check['remedy']}".strip(),
                list(dict.fromkeys([element["global_id"], *element["parts"]])),
            )
            for element in results["elements"]
            for check in element["checks"]
            if check["status"] in COLOURS
        ]
    except OSError as error:
        raise ValueError(f"{path}: cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path}: not a results.json of Ankkuri") from None
    return sorted(found, key=lambda each: (each.status != "fail", -each.utilisation))


def _without_working(entry: "dict[str, Any]") -> "dict[str, Any] | None":
    """Saves most of the memory. Being Python, it also lets the host's window run while a thread parses."""
    return None if "symbol" in entry or "origin" in entry else entry


def start_audit(model: str, loads: str = "", config: str = "", command: str = "") -> "Future[list[Finding]]":
    """Returns at once. The outputs go beside the model, and earlier topics there are carried on."""
    pool = ThreadPoolExecutor(1)
    running = pool.submit(_audit, Path(model), loads, config, command)
    pool.shutdown(wait=False)
    return running


def _audit(model: Path, loads: str, config: str, command: str) -> "list[Finding]":
    if not model.is_file():
        raise ValueError("Choose the IFC file to audit, and save it first.")
    built_with = [BUILT_WITH, "-m", "ankkuri"] if Path(BUILT_WITH).is_file() else None
    program = [command] if command else built_with or [shutil.which("ankkuri") or "ankkuri"]
    out = model.absolute().with_name(f"{model.stem}-audit")
    previous = out / "issues.bcf"
    options = {"out": out, "loads": loads, "config": config, "previous": previous if previous.exists() else ""}
    try:
        done = subprocess.run(
            [*program, "audit", str(model.absolute()), *(f"--{name}={each}" for name, each in options.items() if each)],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            # The host's own Python settings would break Ankkuri's.
            env={name: each for name, each in os.environ.items() if not name.startswith("PYTHON")}
            | {"PYTHONUTF8": "1"},
            creationflags=0x08000000 if sys.platform == "win32" else 0,  # no console window
        )
    except OSError as error:
        raise ValueError(f"{program[0]} cannot be run: {error.strerror}. Give the path of the command.") from None
    if done.returncode:
        raise ValueError((done.stderr.strip() or "The audit was stopped.").splitlines()[-1])
    return read_findings(out / "results.json")
