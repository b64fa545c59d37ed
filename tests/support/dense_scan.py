"""A theory's error by brute force, from the public MSD."""

import numpy as np

import inertial_abp as abp


def dense_errors(theory, particle, span):
    """Times and |theory/exact − 1|: 16 times a turn, and 400 in each of the first five."""
    first, last = span
    turn = 2 * np.pi / (abs(particle.chirality) + 1)
    times = np.concatenate(
        [
            np.geomspace(first, last, 500),
            np.arange(first, last, turn / 16),
            np.linspace(first, min(first + 5 * turn, last), 2000),
        ]
    )

    def errors_at(t):
        predicted, exact = (abp.msd(t, **vars(particle), theory=name) for name in (theory, "exact"))
        return np.abs(predicted / exact - 1)

    times = np.unique(times)
    errors = errors_at(times)
    # Sixteen times a turn may miss a peak's top by 2 %, so the highest ones are filled in.
    tops = np.argsort(errors)[-10:]
    closer = np.linspace(
        times[np.maximum(tops - 1, 0)], times[np.minimum(tops + 1, len(times) - 1)], 20
    ).ravel()
    times, order = np.unique(np.append(times, closer), return_index=True)
    return times, np.append(errors, errors_at(closer))[order]
