beta: [0, 0.5]
speed: 10
seeds: [1, 2]
trajectories: 24
times: [0.1, 1, 10]
wavenumbers: 0.1
keep_trajectories: 1
resamples: 100
theories: [resummed, exact]
paper: {beta: [0, 1], trajectories: 24, times: [0.1, 1, 10]}
