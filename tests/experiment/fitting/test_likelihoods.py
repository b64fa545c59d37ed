"""The compiled moments and likelihoods against the theory, dense algebra and the generator."""

import numpy as np
import pytest
from scipy import stats

import inertial_abp as abp
from inertial_abp.experiment.fitting.likelihood.steady_speed import lengths
from inertial_abp.experiment.fitting.likelihood.steps import StepLikelihood
from inertial_abp.experiment.fitting.model import swimming
from inertial_abp.experiment.fitting.model.moments import Lags
from inertial_abp.experiment.fitting.model.parameters import NAMES, changed, of_angle, values
from inertial_abp.experiment.fitting.recording import Recording
from support.experiments import Experiment

pytestmark = pytest.mark.xdist_group("fit")

PARTICLES = [(0, 0, 0), (1e-4, 1e-4, 3), (0.45, 0.18, 0.8), (0, 1, 0), (30, 20, -5), (1, 0.5, 40)]


@pytest.mark.parametrize(("beta", "mass", "chirality"), PARTICLES)
def test_moments_are_those_of_the_exact_theory(beta, mass, chirality):
    d_rot, lags = 0.03, np.array([1.0, 2, 3, 7.5, 40, 300, 5000])
    p = values(velocity=12 * d_rot, d_trans=d_rot, d_rot=d_rot, angular_velocity=chirality * d_rot)
    p += values(rotation_time=beta / d_rot, translation_time=mass / d_rot)
    p = changed(p, noise_time=mass / d_rot)[None]
    msd, correlation = Lags(lags).msd(p)[:, 0], Lags(lags).correlation(p)[:, 0]
    t, turning = d_rot * lags, {"chirality": chirality}
    assert msd == pytest.approx(abp.msd(t, beta, 12, mass=mass, **turning), rel=3e-4)
    assert correlation == pytest.approx(
        abp.orientation_correlation(t, beta, **turning), abs=swimming.INSTANT
    )
    d_eff = 1 + 12**2 * d_rot * swimming.persistence_times(p)[0] / 2
    assert d_eff == pytest.approx(abp.effective_diffusion(beta, 12, **turning), rel=1e-10)


def test_persistence_time_is_continuous_where_its_series_gives_way():
    sets = np.stack(
        [values(d_rot=1e4 * k, rotation_time=1e4, angular_velocity=1) for k in (1, 1.00001)]
    )
    below, above = swimming.persistence_times(sets)
    assert above == pytest.approx(below, rel=2e-4)


def test_moments_at_no_lags_are_empty():
    assert Lags(np.empty(0)).msd(values(velocity=1, d_rot=0.1)[None]).shape == (0, 1)


def test_blur_lowers_a_diffusive_msd_by_a_third_of_the_exposure():
    t = np.array([1.0, 2, 50])
    msd = Lags(t).msd(values(d_trans=2, exposure=0.6)[None])[:, 0]
    assert msd == pytest.approx(4 * 2 * (t - 0.6 / 3))


def recorded(track, t, z, theta):
    rows = np.arange(len(t))
    return Recording(rows, track, track, np.array(t), z, theta, track, np.isfinite(theta))


@pytest.mark.parametrize("tau", [0, 0.2, 15, 3000])
def test_the_angles_likelihood_is_the_dense_gaussian_one(tau):
    """Exactly so while every earlier angle is a predictor."""
    segment, t = np.repeat(np.arange(30), 4), np.tile([0.0, 1, 2, 3], 30)
    theta = np.cumsum(np.random.default_rng(1).normal(0, 0.1, len(t)))
    d_rot, turn, noise, expected = 0.02, 0.03, 0.05, 0.0
    for own in segment == np.unique(segment)[:, None]:
        lags = np.abs(t[own][:, None] - t[own])
        squares = 2 * d_rot * (lags + (tau * np.expm1(-lags / tau) if tau else 0))
        differences = np.diff(np.eye(len(lags)), axis=0)
        covariance = differences @ (noise**2 * np.eye(len(lags)) - squares / 2) @ differences.T
        normal = stats.multivariate_normal(turn * np.diff(t[own]), covariance)
        expected -= 2 * normal.logpdf(np.diff(theta[own])) + len(covariance) * np.log(2 * np.pi)
    p = values(d_rot=d_rot, rotation_time=tau, angular_velocity=turn, angle_noise=noise)
    deviance = StepLikelihood(recorded(segment, t, 0j * t, theta).angles).score(of_angle(p[None]))[
        0
    ]
    assert deviance == pytest.approx(expected, abs=1e-5)


def scores_in_standard_errors(tracks, p, used):
    """The slope of the deviance along each parameter, which is 0 at the truth."""
    z, theta = tracks["x"].to_numpy() + 1j * tracks["y"].to_numpy(), tracks["theta"].to_numpy()
    track = tracks["track"].to_numpy()
    likelihood = StepLikelihood(recorded(track, tracks["t"], z, np.where(used, theta, np.nan)))
    scores = []
    for name in NAMES if used else set(NAMES) - {"angle_noise", "marker_offset"}:
        rises, _ = likelihood.rises(np.stack([p, p + values(**{name: 1e-5})]))
        by_track = np.bincount(track[likelihood.rows], rises)
        scores.append(by_track.sum() / by_track.std() / np.sqrt(len(by_track)))
    return np.abs(scores)


TRUTH = {"velocity": 1, "d_trans": 0.02, "d_rot": 0.1, "rotation_time": 4, "translation_time": 2}
TRUTH |= {"angular_velocity": 0.2, "position_noise": 0.05, "angle_noise": 0.3, "marker_offset": 2}


@pytest.mark.parametrize("angles", [False, True])
@pytest.mark.parametrize("frame_time", [1.0, 0.3])
def test_true_parameters_predict_steps_best_despite_gaps_and_noisy_angles(angles, frame_time):
    camera = {"tracks": 200, "frames": 80, "frame_time": frame_time, "lost": 0.3}
    tracks, p = Experiment(**TRUTH, **camera).record(0), values(**TRUTH, noise_time=2)
    assert scores_in_standard_errors(tracks, p, angles).max() < 4
    wrong = changed(p, angle_noise=0) if angles else changed(p, angular_velocity=-0.2)
    assert scores_in_standard_errors(tracks, wrong, angles).max() > 8


@pytest.mark.parametrize("left_out", [None, "drift_x", "point_offset_x", "exposure"])
def test_so_they_do_with_a_drift_an_offset_and_blur(left_out):
    truth = TRUTH | {"translation_time": 0, "d_trans": 0.2, "exposure": 1}
    experiment = Experiment(
        **truth, tracks=200, frames=80, lost=0.1, drift=0.3 - 0.2j, point_offset=1 + 2j
    )
    point_offset = experiment.point_offset * np.exp(1j * truth["marker_offset"])
    p = values(
        **truth,
        drift_x=0.3,
        drift_y=-0.2,
        point_offset_x=point_offset.real,
        point_offset_y=point_offset.imag,
    )
    p = changed(p, **{left_out: 0}) if left_out else p
    worst = scores_in_standard_errors(experiment.record(0), p, True).max()
    assert worst > 8 if left_out else worst < 4


@pytest.mark.parametrize(
    ("d_rot", "tau", "mu", "turn", "lag"),
    [(0.1, 0, 0, 0, 16), (0.1, 0, 10, 0, 1), (0.05, 30, 33, 0.06, 2), (0.02, 5, 10, 0.2, 4)],
)
def test_evenness_of_steps_is_bounded_closely_from_above(d_rot, tau, mu, turn, lag):
    experiment = Experiment(1, 0.002, d_rot, tau, mu, turn, tracks=60, frames=600, substeps=4)
    xy = experiment.record(0)[["x", "y"]].to_numpy().reshape(60, -1, 2)
    squares = np.sum((xy[:, lag:] - xy[:, :-lag]) ** 2, axis=2)
    squares /= squares.mean()
    ratio = np.mean(squares**2)
    stderr = np.mean(squares**2 - 2 * ratio * squares, axis=1).std() / np.sqrt(60)
    p = values(**experiment.truth()[:7], noise_time=mu)
    bound = lengths(p[None], Lags(np.array([float(lag)])))[1][0]
    assert 2 - ratio - 3 * stderr < bound < 2 - ratio + 0.4 * (ratio - 1) + 3 * stderr
