"""Where a sweep's run files go. Imports no NumPy."""

from pathlib import Path

from ...base.fingerprint import settings_fingerprint
from ...base.particle import Particle
from ...simulation.job import Job
from ..config.sweep import Sweep
from ..revision import revision

# A float prints with just enough digits to tell it from its neighbours.
_FILE = "beta_{beta}/speed_{speed}_seed_{seed}.parquet"


class RunFolder:
    """It is named after all that its jobs share: their settings and the scheme's revision.

    So no old file can be mistaken for a new one, even without Snakemake's records, and going back
    to earlier settings finds their files still there. Stored runs depend on this name staying.
    """

    def __init__(self, sweep: Sweep, parent: Path) -> None:
        self.sweep, self.revision = sweep, revision(sweep.scheme)
        digest = settings_fingerprint([sweep.shared | sweep.grid.at(0, 0).extras, self.revision])
        self.path = parent / "runs" / f"{sweep.scheme}_{digest}"
        self.pattern = f"{self.path}/{_FILE}"

    def __repr__(self) -> str:
        return f"RunFolder({self.path})"

    def file(self, particle: Particle, seed: int) -> str:
        return self.pattern.format(beta=particle.beta, speed=particle.speed, seed=seed)

    def files(self, **cell: str) -> list[str]:
        """All, or those of one `beta` and `speed`."""
        sweep = self.sweep.cell(**cell) if cell else self.sweep
        return [self.file(particle, seed) for particle in sweep.grid for seed in sweep.seeds]

    def job(self, beta: str, speed: str, seed: str) -> Job:
        """From the parts of a file's name."""
        return self.sweep.job(self.sweep.grid.at(float(beta), float(speed)), int(seed))

    def namesakes(self, file: str) -> list[Path]:
        """The runs of the same β, Ū and seed that were made with other settings, newest first."""
        found = self.path.parent.glob(f"*/{Path(file).relative_to(self.path)}")
        others = [path for path in found if path != Path(file)]
        return sorted(others, key=lambda path: -path.stat().st_mtime)
