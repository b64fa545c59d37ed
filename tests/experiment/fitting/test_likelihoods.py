"""The compiled moments and likelihoods against the theory, dense algebra and the generator."""

import numpy as np
import pytest
from scipy import stats

import inertial_abp as abp
from inertial_abp.experiment.fitting import moments
from inertial_abp.experiment.fitting.angle_likelihood import AngleLikelihood
from inertial_abp.experiment.fitting.headings import Headings
from inertial_abp.experiment.fitting.model import NAMES, values
from inertial_abp.experiment.fitting.position_likelihood import PositionLikelihood
from inertial_abp.experiment.fitting.recording import Recording
from inertial_abp.experiment.fitting.steady_speed import evenness
from support.experiments import Experiment

PARTICLES = [(0, 0, 0), (1e-4, 1e-4, 3), (0.45, 0.18, 0.8), (0, 1, 0), (30, 20, -5), (1, 0.5, 40)]


@pytest.mark.parametrize(("beta", "mass", "chirality"), PARTICLES)
def test_moments_are_those_of_the_exact_theory(beta, mass, chirality):
    d_rot, lags = 0.03, np.array([1.0, 2, 3, 7.5, 40, 300, 5000])
    p = values(velocity=12 * d_rot, d_trans=d_rot, d_rot=d_rot, angular_velocity=chirality * d_rot)
    p += values(rotation_time=beta / d_rot, translation_time=mass / d_rot)
    msd, correlation = moments.curves(p, lags)
    t, turning = d_rot * lags, {"chirality": chirality}
    assert msd == pytest.approx(abp.msd(t, beta, 12, mass=mass, **turning), rel=3e-4)
    assert correlation == pytest.approx(
        abp.orientation_correlation(t, beta, **turning), abs=moments.INSTANT
    )
    d_eff = 1 + 12**2 * d_rot * moments.persistence_times(p[None])[0] / 2
    assert d_eff == pytest.approx(abp.effective_diffusion(beta, 12, **turning), rel=1e-10)


def test_persistence_time_is_continuous_where_its_series_gives_way():
    sets = np.stack(
        [values(d_rot=1e4 * k, rotation_time=1e4, angular_velocity=1) for k in (1, 1.00001)]
    )
    below, above = moments.persistence_times(sets)
    assert above == pytest.approx(below, rel=2e-4)


def test_moments_at_no_lags_are_empty():
    msd, _ = moments.curves(values(velocity=1, d_rot=0.1, translation_time=2), np.empty((0, 2)))
    assert msd.shape == (0, 2)


@pytest.mark.parametrize("tau", [0, 0.2, 15, 3000])
def test_angle_likelihood_is_the_dense_gaussian_one(tau):
    random = np.random.default_rng(1)
    t = np.cumsum(random.choice([1.0, 1, 1, 2, 3.7], 40))
    theta, segment = np.cumsum(random.normal(0, 0.1, 40)), np.repeat([0, 1], [25, 15])
    d_rot, turn, noise, expected = 0.02, 0.03, 0.05, 0.0
    for own in segment == 0, segment == 1:
        lags = np.abs(t[own][:, None] - t[own])
        squares = 2 * d_rot * (lags + (tau * np.expm1(-lags / tau) if tau else 0))
        differences = np.diff(np.eye(len(lags)), axis=0)
        covariance = differences @ (noise**2 * np.eye(len(lags)) - squares / 2) @ differences.T
        normal = stats.multivariate_normal(turn * np.diff(t[own]), covariance)
        expected -= 2 * normal.logpdf(np.diff(theta[own])) + len(covariance) * np.log(2 * np.pi)
    p = values(d_rot=d_rot, rotation_time=tau, angular_velocity=turn, angle_noise=noise)
    deviance = AngleLikelihood(Headings(np.arange(40), segment, t, theta)).score(p[None])[0]
    assert deviance == pytest.approx(expected, abs=1e-5)


def scores_in_standard_errors(tracks, p, used):
    """The slope of the positions' deviance along each parameter, which is 0 at the truth."""
    z, theta = tracks["x"].to_numpy() + 1j * tracks["y"].to_numpy(), tracks["theta"].to_numpy()
    recording = Recording(
        tracks["track"].to_numpy(), tracks["t"].to_numpy(copy=True), z, theta, 1, 1
    )
    likelihood = PositionLikelihood(recording, theta if used else np.full(len(z), np.nan))
    track, scores = recording.track[likelihood.points], []
    for name in NAMES if used else set(NAMES) - {"angle_noise", "marker_offset"}:
        errors, variances = likelihood.step_by_step(np.stack([p, p + values(**{name: 1e-5})]))
        by_track = np.bincount(track, np.diff(errors**2 / variances + np.log(variances))[:, 0])
        scores.append(by_track.sum() / by_track.std() / np.sqrt(len(by_track)))
    return np.abs(scores)


@pytest.mark.parametrize("angles", [False, True])
@pytest.mark.parametrize("frame_time", [1.0, 0.3])
def test_true_parameters_predict_steps_best_despite_gaps_and_noisy_angles(angles, frame_time):
    truth = {"velocity": 1, "d_trans": 0.02, "d_rot": 0.1, "rotation_time": 4}
    truth |= {"translation_time": 2, "angular_velocity": 0.2, "position_noise": 0.05}
    truth |= {"angle_noise": 0.3, "marker_offset": 2}
    camera = {"tracks": 200, "frames": 80, "frame_time": frame_time, "lost": 0.3}
    tracks, p = Experiment(**truth, **camera).record(0), values(**truth)
    assert scores_in_standard_errors(tracks, p, angles).max() < 4
    wrong = p - values(angle_noise=0.3) if angles else p - values(angular_velocity=0.4)
    assert scores_in_standard_errors(tracks, wrong, angles).max() > 8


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
    p = values(**experiment.truth()[:7])
    bound = evenness(p[None], moments.nodes_through(np.array([float(lag)])))[0]
    assert 2 - ratio - 3 * stderr < bound < 2 - ratio + 0.4 * (ratio - 1) + 3 * stderr
