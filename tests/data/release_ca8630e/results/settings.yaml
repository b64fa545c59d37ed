beta: [0.0, 0.5]
speed: [10.0]
mass: 0.0
chirality: 0.0
seeds: [1, 2]
trajectories: 24
times: [0.1, 1.0, 10.0]
scheme: euler-maruyama
dt: auto
max_bias: 0.002
wavenumbers: [0.1]
keep_trajectories: 1
resamples: 100
confidence: 0.95
theories: [resummed, exact]
tolerance: 0.05
beta_definition: linear
paper:
  beta: [0.0, 1.0]
  speed: 10.0
  trajectories: 24
  times: [0.1, 1.0, 10.0]
  seed: 0
  max_bias: 0.002
