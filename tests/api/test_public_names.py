"""Whatever is public stays for good."""

import inspect
import subprocess
import sys

import inertial_abp as abp

PROMISED = {
    "msd": "t beta speed theory mass chirality",
    "orientation_correlation": "t beta theory chirality",
    "effective_diffusion": "beta speed theory chirality",
    "scattering": "k t beta speed tolerance mass chirality",
    "fourth_moment": "t beta speed mass chirality",
    "non_gaussian": "t beta speed mass chirality",
    "figure": "name results width style",
    "fit": "tracks fixed confidence progress exposure clean wall_margin",
    "read_tracks": "source frame_time length_scale columns angle_unit angle_is_axis sheet",
    "simulate": "times beta speed trajectories seed scheme dt threads "
    "mass chirality max_bias wavenumbers keep_trajectories progress",
}


def test_only_the_intended_names_are_public():
    public = {name: getattr(abp, name) for name in dir(abp) if not name.startswith("_")}
    assert {
        name: " ".join(inspect.signature(f).parameters) for name, f in public.items()
    } == PROMISED
    run = abp.simulate(1, 1, 1)
    expected = "bias dt msd non_gaussian orientation_correlation scattering steps tracks"
    assert [name for name in dir(run) if not name.startswith("_")] == expected.split()


def test_the_snakefile_and_the_simulation_job_import_nothing_needless():
    for modules, unwanted in [
        ("sweep.config.reader sweep.planning.forecast", {"numpy", "numba", "pandas"}),
        ("engine.hooks.console", {"numba", "matplotlib"}),  # the Slurm plugin brings pandas
        (
            "simulation.ensemble sweep.storage.runs engine.worker",
            {"pandas", "matplotlib", "pydantic"},
        ),
    ]:
        imports = "; ".join(f"import inertial_abp.{name}" for name in modules.split())
        script = f"import sys; {imports}; print(*sys.modules)"
        loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
        assert not unwanted.intersection(loaded)
