"""What the kernel computes. Statistical thresholds are 4.5 standard errors."""

import numpy as np
import pytest

import inertial_abp as abp
from inertial_abp.base.particle import Particle
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.ornstein_uhlenbeck import exact_step
from inertial_abp.simulation.simd import streams
from inertial_abp.simulation.steps import plan_steps
from support import naive_scheme, reference
from support.jobs import SCHEMES, amplify_rotational_noise, job

LIMIT = 4.5
coarse = pytest.mark.filterwarnings("ignore:dt = .* biases the MSD")


def msd_with_error(**settings):
    table = abp.simulate(**settings).msd(resamples=40)
    return table.msd.to_numpy(), table.stderr.to_numpy()


@pytest.mark.long
@coarse
@pytest.mark.parametrize("row", list(reference.table("euler_chain").itertuples()))
def test_mean_is_that_of_the_euler_chain(row):
    count = int(2e7 * row.dt) + 200_000
    settings = {"beta": row.beta, "speed": row.speed, "dt": row.dt, "trajectories": count}
    (msd,), (stderr,) = msd_with_error(times=row.t, **settings)
    assert abs(msd - row.mean_of_scheme) < LIMIT * stderr
    if row.mean_of_scheme < 0.991 * row.exact:  # and the test can tell the chain from the truth
        assert abs(msd - row.exact) > LIMIT * stderr


@pytest.mark.long
@coarse
@pytest.mark.parametrize(
    ("scheme", "order", "beta", "steps"),
    [("euler-maruyama", 1, 1.0, [0.025, 0.05, 0.1]), ("exact-rotation", 2, 3.0, [0.25, 0.5, 1])],
)
def test_simulated_error_falls_with_the_weak_order(scheme, order, beta, steps):
    settings = {"times": 4, "beta": beta, "speed": 100, "scheme": scheme, "trajectories": 8_000_000}
    msd, stderr = np.hstack([msd_with_error(dt=dt, **settings) for dt in steps])
    error = np.abs(msd - abp.msd(4, beta, 100))
    fit, covariance = np.polyfit(np.log(steps), np.log(error), 1, w=error / stderr, cov="unscaled")
    allowed = LIMIT * np.sqrt(covariance[0, 0])
    assert abs(fit[0] - order) < allowed
    assert abs(fit[0] - (3 - order)) > allowed  # the other scheme's order is ruled out


def departures(scheme, beta, speed):
    """How far each observable is from its theory, in standard errors."""
    times, k = np.array([0.01, 0.3, 1, 3, 10]), np.array([[0.1], [0.5]])
    settings = {"scheme": scheme, "max_bias": 5e-4, "wavenumbers": k.ravel()}
    run = abp.simulate(times, beta, speed, trajectories=50_000, **settings)
    msd, turned = run.msd(40), run.orientation_correlation(40)
    shape, waves = run.non_gaussian(40), run.scattering(40)
    return [
        (msd.msd - abp.msd(times, beta, speed) * (1 + run.bias)) / msd.stderr,
        (turned.correlation - turned.bias - abp.orientation_correlation(times, beta))
        / turned.stderr,
        (shape.non_gaussian - abp.non_gaussian(times, beta, speed)) / shape.stderr,
        (waves.scattering - abp.scattering(k, times, beta, speed).ravel()) / waves.stderr,
    ]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(("beta", "speed"), [(0, 10), (0.5, 0), (0.05, 3), (0.5, 10), (3, 5)])
def test_every_observable_agrees_with_theory(scheme, beta, speed):
    assert max(z.abs().max() for z in departures(scheme, beta, speed)) < LIMIT


def test_every_observable_exposes_a_wrong_noise_amplitude(monkeypatch):
    amplify_rotational_noise(monkeypatch, 1.05)
    assert min(z.abs().max() for z in departures("euler-maruyama", 0.5, 10)) > LIMIT


class NaiveStream:
    """One trajectory's random numbers, in plain integers and float64."""

    def __init__(self, state):
        self.state = [int(word) for word in state]

    def bits(self):
        def rotate(word, by):
            return (word << by | word >> 32 - by) % 2**32

        a, b, c, d = self.state
        self.state = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 9) % 2**32, rotate(d ^ b, 11)]
        return (rotate((a + d) % 2**32, 7) + a) % 2**32

    def angle(self):
        return 2 * np.pi * ((self.bits() / 2**32 + 0.5) % 1 - 0.5)

    def normals(self, count):
        fours = (count + 3) // 4
        uniform = np.array([(self.bits() // 2 + 0.5) / 2**31 for _ in range(2 * fours)])
        directions = np.ravel([divmod(self.bits(), 2**16) for _ in range(fours)])
        on_half_circle = ((directions + 0.5) / 2**15 + 0.5) % 1 - 0.5
        angles = np.pi * (on_half_circle + directions // 2**15)
        return (np.sqrt(-2 * np.log(uniform)) * np.exp(1j * angles)).view(float)[:count]


@coarse
@pytest.mark.parametrize(("beta", "dt"), [(0.0, 0.01), (0.5, 0.01), (1000.0, 1e-5)])
def test_a_track_follows_a_naive_float64_integration_of_the_same_noise(beta, dt):
    counts, lane = [1, 64, 20_001], 5
    times = tuple(np.cumsum(counts) * dt)
    tracks = run_job(job(beta=beta, dt=dt, times=times, trajectories=8, keep_trajectories=8)).tracks
    stream = NaiveStream(
        streams.initial_states(streams.stream_key(1, Particle(beta, 10.0)), 0, 1)[0, :, lane]
    )
    position, theta = 0, stream.angle()
    first, *translational = stream.normals(7)
    omega = first / np.sqrt(beta or np.nan)
    stretches = np.diff([*range(0, sum(counts), 128), sum(counts)])
    rotational = np.split(np.hstack([stream.normals(n) for n in stretches]), np.cumsum(counts))
    for index, count in enumerate(counts):
        for noise in np.sqrt(2 * dt) * rotational[index]:
            position += 10 * dt * np.exp(1j * theta)
            theta += omega * dt if beta else noise
            omega += (noise - omega * dt) / (beta or np.nan)
        position += np.sqrt(2 * count * dt) * complex(*translational[2 * index : 2 * index + 2])
        x, y, found_theta, found_omega = (track[index, lane] for track in tracks.values())
        assert abs(x + 1j * y - position) < 2e-5 * (10 * times[index] + times[index] ** 0.5)
        assert found_theta == pytest.approx(theta, abs=1e-6 * (1 + times[index]))
        assert found_omega == pytest.approx(omega, rel=1e-4, nan_ok=True)


@pytest.mark.long
@coarse
@pytest.mark.parametrize(
    ("scheme", "mass", "chirality", "dt"),
    [
        *((scheme, *rest) for scheme in SCHEMES for rest in [(0, -3, 0.01), (0.3, 2, 0.01)]),
        ("euler-maruyama", 0.006, 0, 0.01),
        ("exact-rotation", 1e-5, 0, 0.01),
        ("exact-rotation", 300, 0, 0.5),
        ("exact-rotation", 0.01, 1e4, 1e-4),
    ],
)
def test_a_track_with_mass_and_chirality_follows_a_naive_integration(scheme, mass, chirality, dt):
    beta, speed, lane = 2.0, 1e6, 5  # so fast that the translational noise hardly counts
    times = np.cumsum([1e-9 if mass > 1e-3 else dt, 64 * dt, 1001 * dt])
    settings = {"scheme": scheme, "dt": dt, "times": tuple(times), "keep_trajectories": 8}
    tracked = job(beta, speed, mass, chirality, trajectories=8, **settings)
    plan, tracks = plan_steps(tracked), run_job(tracked).tracks
    gaps, counts = plan.run_in.ahead_of(np.diff(times, prepend=0), plan.counts)
    steps = np.repeat(gaps / np.maximum(counts, 1), counts)

    key = streams.stream_key(1, tracked.particle)
    stream = NaiveStream(streams.initial_states(key, 0, 1)[0, :, lane])
    theta, omega = [stream.angle()], [chirality + stream.normals(15 if mass else 7)[0] / beta**0.5]
    per_step = 1 + (scheme == "exact-rotation")
    stretches = np.diff([*range(0, len(steps), 128), len(steps)])
    normals = np.hstack([stream.normals(per_step * n) for n in stretches]).reshape(-1, per_step)
    for h, noise, *law in zip(steps, normals, *exact_step(steps, beta), strict=True):
        if scheme == "euler-maruyama":
            theta.append(theta[-1] + omega[-1] * h)
            omega.append(
                omega[-1] + ((chirality - omega[-1]) * h + (2 * h) ** 0.5 * noise[0]) / beta
            )
        else:
            friction, kick, advance, wobble = law
            omega.append(
                omega[-1] + friction * (chirality - omega[-1]) + kick * noise[0] / beta**0.5
            )
            spin = beta**0.5 * (omega[-2] + omega[-1] - 2 * chirality)
            theta.append(theta[-1] + chirality * h + advance * spin + wobble * noise[1])

    start, *ends = np.cumsum(counts)
    theta = np.array(theta) - 2 * np.pi * np.round(theta[start] / (2 * np.pi))
    path = speed * naive_scheme.positions(scheme, steps, mass, np.exp(1j * theta), start)
    x, y, found_theta, found_omega = (track[:, lane] for track in tracks.values())
    noise = np.sqrt(abp.msd(times, beta, 0, mass=mass))
    assert (np.abs(x + 1j * y - path[ends]) < 5e-5 * np.abs(path[ends]) + 3 * noise).all()
    np.testing.assert_allclose(found_theta, theta[ends], rtol=0, atol=1e-4)
    np.testing.assert_allclose(found_omega, np.array(omega)[ends], rtol=0, atol=1e-5)


@pytest.mark.parametrize("count", [1, 31, 33, 64, 1001])
def test_sums_are_those_of_the_tracks(count):
    settings = {"times": (0.0, 1.0, 100.0), "wavenumbers": (0.3,)}
    sample = run_job(job(trajectories=count, keep_trajectories=count, **settings))
    x, y, theta = (sample.tracks[name] for name in ("x", "y", "theta"))
    blocks = np.arange(count)[:, None] % 64 == np.arange(min(count, 64))
    assert np.array_equal(sample.counts, blocks.sum(axis=0))
    for name, values in {
        "r2": x**2 + y**2,
        "r4": (x**2 + y**2) ** 2,
        "cos_turned": np.cos(theta - theta[0]),
        "wave_0": (np.cos(0.3 * x) + np.cos(0.3 * y)) / 2,
    }.items():
        np.testing.assert_allclose(sample.sums[name], values @ blocks, rtol=1e-12, atol=1e-5)
