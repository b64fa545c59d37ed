"""The simulator. Pure numerics. Before editing it, read inertial_abp.sweep.revision."""
