import pytest
from hypothesis import HealthCheck, settings

import ankkuri

from helpers import SAMPLE_INPUTS, SAMPLES

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The results of the sample building, and the folder with every output."""
    out = tmp_path_factory.mktemp("sample")
    return ankkuri.audit(SAMPLES / "building.ifc", out=out, **SAMPLE_INPUTS), out
