# A rule for each module in inertial_abp.sweep.figures, with the tables that its `draw` takes.

FIGURE_TABLES = {
    "paper_msd": ["paper/msd", "paper/theory"],
    "paper_ratio": ["paper/msd", "paper/theory"],
    "validity_map": ["maps/error", "validity"],
    "signed_error_map": ["maps/signed_error"],
    "convergence": ["maps/convergence"],
    "observables": [
        *("orientation", "non_gaussian", "scattering", "diffusion"),
        *("maps/time_curves", "maps/scattering", "maps/diffusion"),
    ],
}
DRAWING = CODE._replace(
    fingerprint=source_fingerprint(*ANALYSIS, "sweep/figures", "output/figures")
)
SWEEP_LOOK = settings("beta_definition", "confidence", "tolerance")
PAPER_LOOK = settings("beta_definition", "confidence", of=PAPER_SWEEP)

for figure, drawn in FIGURE_TABLES.items():

    rule:
        name:
            f"draw_{figure}"
        input:
            **tables(*drawn),
        output:
            pdf=result(f"figures/{figure}.pdf"),
            png=report(
                result(f"figures/{figure}.png"),
                caption=f"../report/{figure}.rst",
                category="Figures",
                labels={"figure": figure.replace("_", " ")},
            ),
        log:
            log_file(f"figures/{figure}"),
        priority: 2 * all(name.startswith("maps") for name in drawn)
        localrule: True
        resources:
            **needs(1.5, TABLE_BYTES),
        params:
            code=DRAWING,
            figure=figure,
            settings=PAPER_LOOK if figure.startswith("paper") else SWEEP_LOOK,
        run:
            call("scripts/draw.py", locals())
