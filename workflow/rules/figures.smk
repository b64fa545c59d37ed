# A rule for each module in inertial_abp.figures, with the tables that its `draw` takes.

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

for figure, drawn in FIGURE_TABLES.items():

    rule:
        name:
            f"draw_{figure}"
        input:
            settings_files("paper_figures" if figure.startswith("paper") else "figures"),
            tables(*drawn),
        output:
            result(f"figures/{figure}.pdf"),
            report(
                result(f"figures/{figure}.png"),
                caption=f"../report/{figure}.rst",
                category="Figures",
                labels={"figure": figure.replace("_", " ")},
            ),
        log:
            log_file(f"figures/{figure}"),
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            runtime=ask.runtime(5),
            mem_mb=ask.memory(TABLE_BYTES),
        shell:
            script_command("draw")
