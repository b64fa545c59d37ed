"""The same explicit Euler–Maruyama, written the best way we know in other tools.

Each module has `prepare(trajectories)`, which returns a function that gives the final r² of each.
All draw one normal a step, and add the translational noise once at the end.
"""

BETA, SPEED, DT, STEPS = 0.5, 10.0, 0.005, 4000
END = DT * STEPS
FRICTION, KICK = DT / BETA, (2 * DT) ** 0.5 / BETA
