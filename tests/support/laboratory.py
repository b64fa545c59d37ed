"""Four particles, the faults of a real laboratory, and what it means for a fit to be right."""

from .experiments import Experiment

NEAR = 0.05  # a value that is not covered is still right within this

# In pixels and seconds
ROBOT = Experiment(55, 12, 0.9, 0.6, 0.2, 1.0, 0.1, 0.02, 0.6, 4, 2500, 1 / 30, substeps=8)
# In micrometres and seconds
COLLOID = Experiment(3, 0.2, 0.15, position_noise=0.05, tracks=20, frames=500, frame_time=0.1)
PARTICLES = {
    "robot": ROBOT,
    "light robot": ROBOT.but(rotation_time=0, translation_time=0),
    "colloid": COLLOID.but(substeps=8),
    "bead": COLLOID.but(velocity=0, substeps=8),
}


def faults(particle: str) -> dict[str, dict]:
    """By name, the changes to that particle's experiment."""
    is_robot = "robot" in particle
    width = 300 if is_robot else 40 if particle == "colloid" else 15
    single = {
        "none": {},
        "blur, half a frame": {"exposure": 0.5},
        "blur, a whole frame": {"exposure": 1},
        "heavy-tailed noise": {"tails": 3, "position_noise": 0.3 if is_robot else 0.1},
        "tracked point behind": {"point_offset": -8 if is_robot else -0.2},
        "tracked point ahead": {"point_offset": (6 + 5j) * (1 if is_robot else 0.025)},
        "wandering speed": {"wander": 0.1},
        "drift": {"drift": (6 + 4j) * {"colloid": 0.1, "bead": 0.03}.get(particle, 1)},
        "misplaced points": {"misplaced": 0.01},
        "wrong links": {"wrong_links": 0.002},
        "(0, 0) when lost": {"zeros": 0.03},
        "(−1, −1) in a quarter of the frames": {"placeheld": 0.25},
        "(−999, −999) in 40 % of the frames": {"placeheld": 0.4, "placeholder": (-999, -999)},
        "dropped frames": {"dropped": 0.02},
        "stuck particles": {"stuck": 1 if is_robot else 4},
        "rest at the start": {"rest": 120},
        "dish": {"arena": ("dish", width)},
        "box": {"arena": ("box", width)},
        "bouncy dish": {"arena": ("bouncy dish", width)},
        "whole pixels": {"pixel": 1 if is_robot else 0.5},
        "head or tail, each frame": {"flip_frames": 2},
        "head or tail, in runs": {"flip_frames": 40},
    }
    together = {
        "all of the camera": ["blur, a whole frame", "heavy-tailed noise", "whole pixels"],
        "all of the tracker": [
            *("misplaced points", "wrong links", "(0, 0) when lost", "dropped frames"),
            "head or tail, in runs",
        ],
        "all of the set-up": [
            *("tracked point behind", "wandering speed", "drift", "stuck particles"),
            *("rest at the start", "dish"),
        ],
    }
    together["all at once"] = [name for names in together.values() for name in names]
    found = single | {
        label: {key: value for name in names for key, value in single[name].items()}
        for label, names in together.items()
    }
    found |= {f"smoothed over {frames}": {"smoothing": frames} for frames in (3, 5, 9)}
    found["smoothed by a Gaussian"] = {"smoothing": 2, "kernel": "gaussian"}
    found["smoothed by Savitzky–Golay"] = {"smoothing": 7, "kernel": "savgol"}
    return {
        name: changes for name, changes in found.items() if is_robot or "head or tail" not in name
    }


def needed(experiment: Experiment) -> list[str]:
    """The parameters that must be right."""
    if experiment.angle_noise is not None:
        return ["velocity", "d_rot", "rotation_time", "translation_time"]
    return ["velocity", "d_trans", "d_rot"] if experiment.velocity else ["d_trans"]


def outcome(fit, experiment: Experiment) -> dict[str, float]:
    """Of one fit: the shares of the needed values that are covered and right, and more."""
    truth = experiment.truth()[needed(experiment)]
    table = fit.parameters().loc[truth.index]
    covered = truth.between(table["ci_low"], table["ci_high"])
    absent = {
        "rotational": not experiment.rotation_time,
        "translational": not experiment.translation_time,
    }
    claims = [fit.inertia[kind] == "detected" for kind in absent if absent[kind]]
    claims += [not experiment.velocity and fit.parameters().loc["velocity", "ci_low"] > 0]
    return {
        "covered": covered.mean(),
        "right": (covered | ((table["value"] - truth).abs() <= NEAR * truth)).mean(),
        "false claim": any(claims) and fit.quality != "poor",
        "poor": fit.quality == "poor",
        "set aside": fit.points()["set_aside"].ne("").mean(),
    }
