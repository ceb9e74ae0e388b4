"""A base under N and M about one axis: a compression block at f_jd on the effective area, and one row of bolts."""

from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import Floats
from ankkuri.checks.measure.base_shapes import Strips

_STEPS = 400


@dataclass(frozen=True, eq=False)
class Envelope:
    """For a moment that pulls one side. N is positive in tension."""

    strips: Strips  # from the pressed edge inward
    fjd: float
    row: Floats  # the outermost bolts on the pulled side
    arm: float  # of that row, from the plate's centre
    row_resistance: float
    tension_resistance: float  # of all the bolts together

    @property
    def compression_resistance(self) -> float:
        return float(self.fjd * self.strips.area[-1])

    def _moments(self, n: float) -> tuple[Floats, Floats]:
        """The forces that the row may take with this N, and the moment that each then gives."""
        # Bolts pull only while the block stays short of them.
        short_of_row = self.fjd * float(np.interp(self.arm, -self.strips.position, self.strips.area))
        pulls = np.linspace(max(n, 0), max(min(self.row_resistance, short_of_row + n), max(n, 0)), _STEPS)
        return pulls, pulls * self.arm + self.fjd * np.interp(
            (pulls - n) / self.fjd, self.strips.area, self.strips.moment
        )

    def moment_resistance(self, n: float) -> float:
        if not -self.compression_resistance < n < self.tension_resistance:
            return 0.0
        if n > self.row_resistance:  # the plate lifts off, and the other bolts take the rest
            return (
                self.row_resistance
                * self.arm
                * (self.tension_resistance - n)
                / (self.tension_resistance - self.row_resistance)
            )
        return max(float(self._moments(n)[1].max()), 0.0)

    def row_force(self, n: float, moment: float) -> float:
        """The least that balances the load, or the row's resistance where nothing does."""
        if n > self.row_resistance or n <= -self.compression_resistance:
            return 0.0
        pulls, moments = self._moments(n)
        enough = np.flatnonzero(moments >= moment)
        return float(pulls[enough[0] if len(enough) else -1])

    def block_depth(self, compression: float) -> float:
        return float(
            self.strips.position[0] - np.interp(compression / self.fjd, self.strips.area, self.strips.position)
        )

    def curve(self) -> list[tuple[float, float]]:
        """Moments and normal forces round the envelope."""
        forces = np.r_[np.linspace(-self.compression_resistance, 0, 25), np.linspace(0, self.tension_resistance, 9)[1:]]
        return [(self.moment_resistance(n), n) for n in forces.tolist()]
