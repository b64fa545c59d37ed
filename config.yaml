# Time is in units of 1/D_r, and length in units of √(D_t/D_r).
# An axis is a number, a list, a logarithmic range such as {from: 0.01, to: 10, points: 7},
# or an even one such as {from: 0, to: 10, step: 0.1}.
# A key that is left out takes the value shown here.

# The sweep: one run (a simulation) for each beta, speed, mass, chirality and seed.
beta: [0, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 3]  # axis of β = I·D_r/γ
speed: [0.3, 1, 3, 10]                       # axis of Ū = U/√(D_t·D_r)
mass: 0                                      # axis of μ = M·D_r/ξ, the translational inertia
chirality: 0                                 # axis of Ω, the mean angular velocity over D_r; either sign
seeds: [1, 2, 3, 4]                          # a list, or consecutive ones: {from: 1, to: 100}
max_seeds: off                               # a number: add seeds, up to so many, where a verdict needs them
beta_definition: linear                      # sqrt: every β in this file is √(I·D_r/γ)

# Each run. If you change one of these, everything is simulated again.
trajectories: 8192
times: {from: 1e-3, to: 100, points: 51}     # axis of output times, which are hit exactly
scheme: euler-maruyama                       # or exact-rotation: faster, and stable for every β
dt: auto                                     # the longest step; auto picks it from max_bias
max_bias: 0.002                              # relative step-size bias allowed in the MSD
wavenumbers: [0.1, 0.3, 1]                   # axis of k at which F(k, t) is measured
keep_trajectories: 4                         # whole tracks that a run also stores

# The analysis. Changing these repeats no run.
resamples: 2000                              # of the bootstrap
confidence: 0.95                             # of intervals and bands
theories: [overdamped, first_order, resummed, hermite_2, exact]  # hermite_N for N up to 64
tolerance: 0.05                              # relative error up to which a theory holds

# The paper's figure: always Euler–Maruyama with dt auto, and without mass or chirality.
paper:
  beta: [0, 0.25, 0.5, 1]
  speed: 10
  trajectories: 2000
  times: {from: 1e-3, to: 1e3, points: 25}
  seed: 0
  max_bias: 0.002
  theories: [resummed, first_order, exact]   # the curves of paper_ratio

# The look of all figures. Changing these only redraws them; see docs/publishing.md.
figures:
  width: auto                                # or inches, from 3.2 to 12
  style: off                                 # or a matplotlib style: a file, or a built-in name

results: results                             # the output folder; ~ and $VARIABLES are expanded
