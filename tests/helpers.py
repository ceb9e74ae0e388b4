"""What many tests need: auditing a model that they have just built, and finding one check in the results."""

import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import ankkuri

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "samples"
SAMPLE_INPUTS = {"loads": SAMPLES / "loads.csv", "config": SAMPLES / "settings.toml"}


def shared(name):
    """Reference material that belongs to others, and so lies beside the repository and not in it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"{name} is not distributed with Ankkuri")
    return path


def run(model, loads=None, settings=None, **options):
    """`model` is a Modeller or a file's text; `loads` and `settings` are the texts of those files."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = {}
        texts = {"model": model if isinstance(model, str) else model.text(), "loads": loads, "config": settings}
        for (name, text), suffix in zip(texts.items(), (".ifc", ".csv", ".toml")):
            if text is not None:
                paths[name] = Path(scratch, name + suffix)
                paths[name].write_text(text, encoding="utf-8")
        return ankkuri.audit(paths.pop("model"), **paths, **options)


def element(results, name):
    return next(each for each in results.elements if each.name == name)


def check(results, name, rule):
    """The worst of an element's checks of one rule."""
    order = list(ankkuri.Status)
    found = [each for each in element(results, name).checks if each.rule == rule]
    assert found, [(each.rule, each.message) for each in element(results, name).checks]
    return min(found, key=lambda each: (order.index(each.status), -(each.utilisation or 0)))


def command(*arguments, cwd=None):
    return subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "ankkuri", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
    )
