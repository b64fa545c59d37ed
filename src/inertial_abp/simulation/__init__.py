"""The simulator. It reads and writes no files. Before you edit it, read sweep/revision.py.

Words used in this package:

job      The settings of one run: one particle and one seed.
gap      The time from one output time to the next. It is cut into equal steps.
run-in   With mass, an extra gap before t = 0, in which the velocity becomes stationary.
stretch  Up to 128 consecutive steps, which are computed in float32.
tile     16 or 32 trajectories that advance together in vector registers. Each is in one *lane*.
batch    The tiles that a thread takes at a time.
block    One of 64 groups of trajectories. Observables are summed by block, for the bootstrap.
turn     As a unit of angle, 2π radians.
"""
