"""The scattering function and the fourth moment."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, linalg, sparse, special

import inertial_abp as abp
from support import reference


def test_scattering_matches_the_stored_table():
    table = reference.table("scattering")
    computed = abp.scattering(table.k, table.t, table.beta, table.speed)
    assert_allclose(computed, table.scattering, rtol=0, atol=1e-8)


def printed_recurrence(beta, chirality, harmonics, order):
    """As the paper has it: complex, with both signs of α, and a hard cut.

    Its matrix at kŪ = 0, the part that kŪ multiplies, and the index of p(0,0).
    """
    alpha, n = np.arange(-harmonics, harmonics + 1.0), np.arange(order + 1.0)
    drive = -0.5j * np.kron(np.abs(alpha[:, None] - alpha) == 1, np.eye(len(n)))
    rotation = -1j * chirality * np.kron(np.diag(alpha), np.eye(len(n)))
    if beta:
        ladder = np.eye(len(n), k=-1) + np.diag(n[1:], 1)
        rotation -= np.kron(np.eye(len(alpha)), np.diag(n / beta))
        rotation -= 1j / beta**0.5 * np.kron(np.diag(alpha), ladder)
    else:
        rotation -= np.diag(alpha**2)
    return rotation, drive, harmonics * len(n)


def naive_scattering(k, t, beta, speed, chirality, *basis):
    rotation, drive, start = printed_recurrence(beta, chirality, *basis)
    return np.exp(-k * k * t) * linalg.expm((rotation + k * speed * drive) * t)[start, start].real


@pytest.mark.parametrize(
    ("k", "beta", "speed", "chirality", "basis"),
    [
        (0.5, 0, 10, 0, (30, 0)),
        (0.5, 0, 400, 0, (80, 0)),
        (0.3, 0.01, 10, 0, (12, 12)),
        (0.2, 1, 5, 0, (8, 30)),
        (0.5, 0, 400, 30, (80, 0)),
        (0.2, 1, 5, -2, (7, 28)),
    ],
)
def test_scattering_meets_its_tolerance(k, beta, speed, chirality, basis):
    times = [0, 0.4, 6]
    expected = [naive_scattering(k, t, beta, speed, chirality, *basis) for t in times]
    for tolerance in (1e-4, 1e-10):
        computed = abp.scattering(k, times, beta, speed, tolerance, chirality=chirality)
        assert_allclose(computed, expected, rtol=0, atol=tolerance)


def test_scattering_returns_with_a_particle_that_circles():
    def on_a_circle(t):
        return special.j0(2 * 0.1 * 50 / 3 * np.sin(3 * t / 2)) * np.exp(-0.01 * t)

    for t in (0.5, 2 * np.pi / 3, 4 * np.pi / 3):  # one at a time: no earlier one warns of it
        computed = abp.scattering(0.1, t, 1e6, 50, chirality=3)
        assert computed == pytest.approx(on_a_circle(t), abs=2e-4)  # ω still has a spread of 1e-3
    diffusive = np.exp(-1e-8 * 1e7 * abp.effective_diffusion(1, 10, chirality=3))
    assert abp.scattering(1e-4, 1e7, 1, 10, chirality=3) == pytest.approx(diffusive, abs=1e-6)


def test_scattering_in_its_limits():
    t = np.array([0, 0.1, 1, 1e6])
    assert_allclose(abp.scattering(0, t, 1, 10), 1)
    assert_allclose(abp.scattering(0.5, t, 1, 0), np.exp(-t / 4))
    assert_allclose(abp.scattering(0.5, t, 1e-12, 10), abp.scattering(0.5, t, 0, 10), atol=2e-8)
    straight = special.j0(5 * t[:3]) * np.exp(-t[:3] / 4)
    assert_allclose(abp.scattering(0.5, t[:3], 1e9, 10), straight, atol=2e-8)
    diffusive = np.exp(-1e-8 * 1e6 * abp.effective_diffusion(1, 10))
    assert abp.scattering(1e-4, 1e6, 1, 10) == pytest.approx(diffusive, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "value"), [("k", -1), ("mass", -1), ("t", np.nan), ("tolerance", 0)]
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} "):
        abp.scattering(**{"k": 1, "t": 1, "beta": 1, "speed": 1, name: value})


def active_fourth_by_quadrature(t, beta, chirality):
    """⟨|∫e^(iθ)|⁴⟩ for a Gaussian θ, integrated over the four ordered times."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    fractions = np.meshgrid(*4 * [(nodes + 1) / 2], indexing="ij")
    s = t * np.cumprod(fractions, axis=0)
    volume = np.einsum("a,b,c,d->abcd", *4 * [weights / 2]) * t * s[0] * s[1] * s[2]

    def half_variance(lag):
        return lag + (beta * np.expm1(-lag / beta) if beta else 0)

    pairs = list(itertools.combinations(range(4), 2))
    integrand = sum(
        np.exp(sum(signs[i] * signs[j] * half_variance(s[i] - s[j]) for i, j in pairs))
        * np.cos(chirality * np.tensordot(signs, s, 1))
        for signs in itertools.permutations([1, 1, -1, -1])
    )
    return (integrand * volume).sum()


@pytest.mark.long
@pytest.mark.parametrize(
    ("t", "beta", "chirality"),
    [
        *((t, beta, 0) for t, beta in [(1e-4, 1), (2, 0), (2, 0.25), (5, 3), (30, 100)]),
        *[(2, 0, 3), (2, 0.25, -2), (5, 3, 1), (2 * np.pi / 30, 100, 30)],
    ],
)
def test_fourth_moment_matches_quadrature(t, beta, chirality):
    arguments = {"t": t, "beta": beta, "speed": 70, "chirality": chirality}
    msd, active = abp.msd(**arguments), active_fourth_by_quadrature(t, beta, chirality)
    expected = 70**4 * active + 16 * t * (msd - 4 * t) + 32 * t**2
    assert abp.fourth_moment(**arguments) == pytest.approx(expected, rel=1e-9)
    assert abp.non_gaussian(**arguments) == pytest.approx(expected / (2 * msd**2) - 1, abs=1e-9)


def test_non_gaussian_parameter_in_its_limits():
    assert_allclose(abp.non_gaussian([0, 1e-4, 1e6], 1, 1e8), [0, -0.5, 0], atol=1e-5)
    assert abp.non_gaussian(1, 1, 0) == 0
    assert abp.non_gaussian([0, 1e6], 3, 100, chirality=30) == pytest.approx([0, 0], abs=1e-5)


def test_circles_too_perfect_for_floats_are_refused():
    with pytest.raises(ArithmeticError, match="rounding would spoil the fourth moment"):
        abp.fourth_moment(2 * np.pi / 1e3, 1, 1e6, chirality=1e3)
    with pytest.raises(ArithmeticError, match="rounding would spoil the fourth moment"):
        abp.fourth_moment(32, 63, 1e7, mass=2.4, chirality=1.2e4)
    with pytest.raises(ArithmeticError, match="cannot reach tolerance = 1e-08"):
        abp.scattering(1e-4, 1e8, 1, 1e7, chirality=1e5)


def test_the_hierarchy_with_mass_matches_the_stored_table():
    table = reference.table("scattering_with_mass")
    arguments = {name: table[name] for name in ("t", "beta", "speed", "mass", "chirality")}
    assert_allclose(abp.fourth_moment(**arguments), table.fourth_moment, rtol=1e-8)
    for k in (0.2, 0.7):
        expected = table[f"scattering_at_{k}"]
        assert_allclose(abp.scattering(k, **arguments), expected, rtol=0, atol=1e-8)


def driven(rotation, drive, start, t, mass, order, forgets_the_past=False):
    """p at one time t, by Runge–Kutta from 32μ before 0 with the weight as docs/model.md has it."""
    rotation, drive = sparse.csr_array(rotation), sparse.csr_array(drive)
    stages = [
        ((-32 * mass, 0), lambda s: -np.expm1(-t / mass) * np.exp(s / mass)),
        ((0, t), lambda s: -np.expm1((s - t) / mass)),
    ]
    state = np.eye(1, rotation.shape[0], start, complex)[0]
    sizes = special.factorial(np.arange(len(state)) % (order + 1)) ** -0.5  # of the Hermite modes
    for span, weight in stages[forgets_the_past:]:
        state = integrate.solve_ivp(
            lambda s, p, w=weight: rotation @ p + w(s) * (drive @ p),
            span,
            state,
            "DOP853",
            t_eval=span[1:],
            rtol=1e-13,
            atol=1e-15 * sizes,
        ).y[:, -1]
    return state


def naive_scattering_with_mass(k, t, beta, speed, mass, chirality, basis, **wrong):
    rotation, drive, start = printed_recurrence(beta, chirality, *basis)
    swimming = driven(rotation, k * speed * drive, start, t, mass, basis[1], **wrong)[start].real
    return np.exp(-k * k * reference.passive_msd(t, mass) / 4) * swimming


def naive_moments_with_mass(t, beta, speed, mass, chirality, order, **wrong):
    """⟨r⁴⟩ and the non-Gaussian parameter, from the coefficients of k⁰ … k⁴ in the recurrence."""
    rotation, drive, start = printed_recurrence(beta, chirality, 2, order)
    unit = min(t, 1) / 10  # of length, which keeps the coefficients above the absolute error
    expanded = np.kron(np.eye(5), rotation), np.kron(np.eye(5, k=-1), drive / unit)
    powers = driven(*expanded, start, t, mass, order, **wrong).reshape(5, -1)[:, start].real
    second, fourth = -4 * (speed * unit) ** 2 * powers[2], 64 * (speed * unit) ** 4 * powers[4]
    noise = reference.passive_msd(t, mass)
    fourth += 4 * second * noise + 2 * noise**2
    return fourth, fourth / (2 * (second + noise) ** 2) - 1


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("beta", "speed", "mass", "chirality", "basis"),
    [
        (0, 200, 0.1, 0, (20, 0)),
        (1, 10, 0.05, -2, (8, 30)),
        slow(0, 200, 10, 3, (10, 0)),
        slow(0.002, 100, 0.1, 0, (14, 8)),
        slow(0.3, 200, 1, 2, (22, 50)),
        slow(10, 200, 10, 5, (10, 40)),
    ],
)
def test_scattering_with_mass_meets_its_tolerance(beta, speed, mass, chirality, basis):
    times = [0.003, 0.4, 4]
    expected = [
        naive_scattering_with_mass(0.1, t, beta, speed, mass, chirality, basis) for t in times
    ]
    for tolerance in (1e-4, 1e-8, 1e-11):
        computed = abp.scattering(
            0.1, times, beta, speed, tolerance, mass=mass, chirality=chirality
        )
        assert_allclose(computed, expected, rtol=0, atol=tolerance)


@pytest.mark.parametrize(
    ("beta", "mass", "chirality", "order"),
    [
        (0, 1, 0, 0),  # the velocity and the heading relax at the same rate
        slow(0, 10, -3, 0),
        slow(0.01, 0.02, 0, 10),
        slow(1, 0.5, 2, 36),
        slow(10, 10, 0, 100),
    ],
)
def test_the_fourth_moment_with_mass_matches_a_naive_integration(beta, mass, chirality, order):
    arguments = {"beta": beta, "speed": 300, "mass": mass, "chirality": chirality}
    times = [1e-5, 0.7, 30]
    fourth, shape = np.transpose(
        [naive_moments_with_mass(t, order=order, **arguments) for t in times]
    )
    assert_allclose(abp.fourth_moment(times, **arguments), fourth, rtol=1e-9)
    assert_allclose(abp.non_gaussian(times, **arguments), shape, atol=1e-9)


@pytest.mark.parametrize("mass", [1e-5, 1e-9, 1e-15, 1e-300])
@pytest.mark.parametrize(("beta", "chirality"), [(0, 0), (1e-7, 2), (0.3, 0)])
def test_a_vanishing_mass_changes_the_hierarchy_in_proportion(beta, chirality, mass):
    t = np.array([0, 0.01, 1, 100])
    arguments = {"t": t, "beta": beta, "speed": 20, "chirality": chirality}
    light, massless = (abp.scattering(0.1, **arguments, tolerance=1e-11, mass=m) for m in (mass, 0))
    assert_allclose(light, massless, rtol=0, atol=2e-11 + mass)
    light, massless = (abp.fourth_moment(**arguments, mass=m) for m in (mass, 0))
    assert_allclose(light, massless, rtol=1e-10 + 3 * mass / t[1])  # the noise's share is 4(t − μ)


@pytest.mark.parametrize(
    ("t", "speed", "mass", "chirality", "tolerance"),
    [(1, 5e3, 2, 3, 1e-5), (12, 2e6, 10, 300, 1e-3)],  # the second takes thousands of steps
)
def test_mass_shrinks_a_steady_circle(t, speed, mass, chirality, tolerance):
    chord = 2 * speed / chirality / np.hypot(1, mass * chirality) * np.sin(chirality * t / 2)
    expected = special.j0(1e-3 * chord) * np.exp(-1e-6 * reference.passive_msd(t, mass) / 4)
    computed = abp.scattering(1e-3, t, 1e6, speed, tolerance, mass=mass, chirality=chirality)
    assert computed == pytest.approx(expected, abs=tolerance)


def test_the_hierarchy_with_mass_in_its_limits():
    t = np.array([0, 0.1, 1, 2])
    noise = np.exp(-0.01 * (t + 2 * np.expm1(-t / 2)))
    assert_allclose(abp.scattering(0.1, t, 1, 0, mass=2), noise, rtol=1e-14)

    for function, k in (abp.scattering, [0.1]), (abp.non_gaussian, []):
        tiny, none = (function(*k, t, beta, 200, mass=2) for beta in (1e-12, 0))
        assert_allclose(tiny, none, rtol=0, atol=2e-8)

    diffusive = np.exp(-1e-8 * 1e6 * abp.effective_diffusion(1, 10))
    assert abp.scattering(1e-4, 1e6, 1, 10, mass=10) == pytest.approx(diffusive, abs=1e-5)
    assert abp.non_gaussian(1e7, 1, 10, mass=10) == pytest.approx(0, abs=1e-5)


def test_the_simulator_confirms_the_weight_and_refutes_one_without_the_past():
    """The threshold is 4.5 standard errors. The wrong weight is that of a start from rest."""
    times, particle = [0.3, 1, 3], {"beta": 0.5, "speed": 8, "mass": 0.7, "chirality": 1}
    settings = {"trajectories": 100_000, "scheme": "exact-rotation", "max_bias": 1e-4}
    run = abp.simulate(times, **particle, **settings, seed=1, wavenumbers=[0.4])
    waves, shape = run.scattering(200), run.non_gaussian(200)

    def departures(scattering, non_gaussian):
        return [
            np.abs((waves.scattering - scattering) / waves.stderr).max(),
            np.abs((shape.non_gaussian - non_gaussian) / shape.stderr).max(),
        ]

    right = abp.scattering(0.4, times, **particle), abp.non_gaussian(times, **particle)
    assert max(departures(*right)) < 4.5
    wrong = particle | {"forgets_the_past": True}
    scattering = [naive_scattering_with_mass(0.4, t, basis=(8, 12), **wrong) for t in times]
    non_gaussian = [naive_moments_with_mass(t, order=12, **wrong)[1] for t in times]
    assert min(departures(scattering, non_gaussian)) > 4.5


def test_a_time_that_stands_alone_is_right_where_two_bases_agree_by_chance():
    arguments = {"k": 0.008292, "t": 1.1973, "beta": 0.7343, "speed": 2079, "mass": 0.2244}
    # Here Hermite orders 4 and 6 differ by 5e-5, and both are off by 6e-4.
    loose = abp.scattering(**arguments, tolerance=3e-4)
    assert loose == pytest.approx(abp.scattering(**arguments, tolerance=1e-6), abs=3e-4)


def test_a_lone_time_without_mass_keeps_its_tolerance_where_two_bases_agree_by_chance():
    case = 0.01, 5.668633958406835, 2.0054265968907954, 659.1400155185737
    assert abp.scattering(*case, 1.574e-5) == pytest.approx(
        abp.scattering(*case, 1e-9), abs=1.574e-5
    )
