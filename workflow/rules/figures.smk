# A rule for each figure. Its module in inertial_abp.sweep.figures draws it from these tables.


def figure(name, drawn, look, held=SWEEP.grid.plainest, module=None, pair=""):
    """It shows the tables' rows that have the `held` values."""
    rule_name, module = f"draw_{name}" + "_of_pair" * bool(pair), module or name
    files = [result(f"{table.replace('maps', f'maps/{pair}')}.parquet") for table in drawn]

    rule:
        name:
            rule_name
        input:
            fresh=unless_fresh(rule_name),
            tables=files,
        output:
            pdf=result(f"figures/{pair}/{name}.pdf"),
            png=report(
                result(f"figures/{pair}/{name}.png"),
                caption=f"../report/{name}.rst",
                category="Figures",
                labels={"figure": f"{name} {pair}".replace("_", " ").strip()},
            ),
        log:
            log_file(f"./{pair}/figures/{name}"),
        priority: 2 * all(table.startswith("maps") for table in drawn)
        localrule: True
        resources:
            **needs(1.5, TABLE_BYTES),
        params:
            script=script("draw.py", f"sweep/figures/{module}.py"),
            module=module,
            settings=look,
            held=held,
        run:
            params.script.run(locals())


THEORY_LOOK = settings("beta_definition", "theories", "tolerance")
MEASURED_LOOK = measured("beta_definition", "theories", "tolerance")
SWEEP_FIGURES = {
    "validity_map": (["maps/error", "validity"], MEASURED_LOOK),
    "signed_error_map": (["maps/signed_error"], THEORY_LOOK),
    "convergence": (["maps/convergence"], THEORY_LOOK),
    "observables": (
        ["orientation", "non_gaussian", "scattering", "diffusion"]
        + ["maps/time_curves", "maps/scattering", "maps/diffusion"],
        MEASURED_LOOK,
    ),
}
for name, (drawn, look) in SWEEP_FIGURES.items():
    figure(name, drawn, look)
    figure(name, drawn, look, SWEEP.grid.pair, pair=ANY_PAIR)

for axis in SWEEP.grid.swept:
    held = {"speed": SWEEP.grid.speed[-1], **SWEEP.grid.plainest}
    del held[axis]
    figure(f"{axis}_map", [f"maps/{axis}_error", "validity"], MEASURED_LOOK, held, "validity_map")

for name in ("paper_msd", "paper_ratio"):
    look = measured("beta_definition", of=PAPER_LAYOUT)
    figure(name, ["paper/msd", "paper/theory"], look, PAPER_SWEEP.grid.plainest)
