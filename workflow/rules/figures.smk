# One rule for each figure. sweep/storage/figure_files.py lists the figures with their tables.

from inertial_abp.sweep.storage import figure_files


def checked_style():
    """The style's name and content. Jobs get the content, so they never read the file."""
    if CONFIG.figures.style is None:
        return None
    from inertial_abp.output.figures.user_style import read_style  # matplotlib is slow to import

    try:
        return {"name": CONFIG.figures.style, "content": read_style(CONFIG.figures.style)}
    except ValueError as error:
        refuse_config(f"figures.style = {CONFIG.figures.style}: {error}")


def needs_no_simulation(name):
    return all(table.startswith("maps/") for table in figure_files.KINDS[name].tables)


def figure_settings(name):
    """All the settings that the figure's content depends on."""
    if name == "paper_ratio":
        return figure_settings("paper_msd") | {"ratio_theories": CONFIG.paper.theories}
    if name == "paper_msd":
        return measured("beta_definition", of=PAPER_LAYOUT)
    if needs_no_simulation(name):
        return settings("beta_definition", "theories", "tolerance")
    return measured("beta_definition", "theories", "tolerance")


def held_values(name):
    sweep = PAPER_SWEEP if name in figure_files.OF_THE_PAPER else SWEEP
    return figure_files.held_values(name, sweep.grid)


def figure_module(name):
    return f"sweep/figures/{figure_files.KINDS[name].module}.py"


def add_figure_rule(name, rule_name, held, pair=""):
    files = figure_files.FigureFiles(RESULTS, name, pair)

    rule:
        name:
            rule_name
        input:
            fresh=unless_fresh(rule_name),
            tables=[str(table) for table in files.tables],
        output:
            pdf=str(files.image("pdf")),
            png=report(
                str(files.image("png")),
                caption=f"../report/{name}.rst",
                category="Figures",
                labels={"figure": f"{name} {pair}".replace("_", " ").strip()},
            ),
            record=str(files.record),
        log:
            log_file(f"./{pair}/figures/{name}"),
        priority: 2 if needs_no_simulation(name) else 0
        localrule: True
        resources:
            **needs(1.5, TABLE_BYTES),
        params:
            script=script("draw.py", figure_module(name)),
            figure=name,
            settings=figure_settings(name),
            held=held,
            look={"width": CONFIG.figures.width, "style": STYLE["content"] if STYLE else ""},
        run:
            params.script.run(locals())


STYLE = SUBMISSION.settled("figure style", checked_style)
SWEEP_FIGURES = figure_files.sweep_figures(SWEEP.grid)
DRAWN = [
    figure_files.FigureFiles(RESULTS, name) for name in SWEEP_FIGURES + figure_files.OF_THE_PAPER
]

for drawn in DRAWN:
    add_figure_rule(drawn.name, f"draw_{drawn.name}", held_values(drawn.name))
for name in figure_files.OF_EVERY_PAIR:
    add_figure_rule(name, f"draw_{name}_of_pair", SWEEP.grid.pair, ANY_PAIR)
