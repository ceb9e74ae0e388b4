"""What users stored with each release opens whole. The folders in `tests/stored` are never regenerated."""

import pytest

import ankkuri
from ankkuri.addons.findings import read_findings

from helpers import ROOT


@pytest.mark.parametrize("release", sorted((ROOT / "tests/stored").iterdir()), ids=lambda path: path.name)
def test_stored_files_open_whole(release, tmp_path):
    given = {"loads": "loads.csv", "config": "settings.toml", "previous": "issues.bcf"}
    results = ankkuri.audit(
        release / "model.audited.ifc", out=tmp_path, **{key: release / name for key, name in given.items()}
    )
    failing = {each.name for each in results.elements if each.status == "fail"}
    assert (
        failing
        == {each.name for each in read_findings(release / "results.json")}
        == {"shallow", "starter", "Demo-X M12"}
    )
    assert (results.summary.topics["new"], results.summary.topics["fixed"], results.summary.warnings) == (0, 0, ())
    assert (tmp_path / "model.audited.audited.ifc").read_bytes().count(b"'Ankkuri_Audit'") == 3
