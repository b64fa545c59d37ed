"""Draws rules.png, the tutorial's picture of the workflow. Run it in this folder."""

import matplotlib.pyplot as plt

# Each rule with the files that it writes, and its place on the page.
RULES = {
    "config": ("config.yaml", 2.5, 5),
    "simulate": ("runs/…/*.parquet\none for each cell and seed", 1, 4),
    "aggregate_cell": ("one cell's means\nand error bars", 1, 3),
    "aggregate": ("msd.parquet,\nother observables", 1, 2),
    "theory": ("theory.parquet", 2, 2),
    "boundary": ("boundary.parquet", 3, 2),
    "maps": ("maps/*.parquet", 4, 2),
    "self_check": ("self_check.txt", 1, 1),
    "validity": ("validity.parquet", 2, 1),
    "summary": ("findings.txt", 2.5, 0),
    "draw_validity_map": ("figures/validity_map\n.pdf and .png", 4, 0),
}
READS = {
    "simulate": ["config"],
    "aggregate_cell": ["simulate"],
    "aggregate": ["aggregate_cell"],
    "theory": ["config"],
    "boundary": ["config"],
    "maps": ["config"],
    "self_check": ["aggregate"],
    "validity": ["aggregate", "theory"],
    "summary": ["validity", "boundary"],
    "draw_validity_map": ["validity", "maps"],
}

figure, axes = plt.subplots(figsize=(8, 5.6), layout="constrained")
axes.set(xlim=(0.45, 4.55), ylim=(-0.45, 5.3))
axes.set_axis_off()
boxes = {}
for rule, (files, x, y) in RULES.items():
    name = r"$\bf{" + rule.replace("_", r"\_") + "}$"
    boxes[rule] = axes.text(
        *(x, y, files if rule == "config" else f"{name}\n{files}"),
        ha="center",
        va="center",
        bbox={"boxstyle": "round", "facecolor": "white" if rule == "config" else "#e3eef7"},
    )
for rule, sources in READS.items():
    for source in sources:
        ends = {"patchA": boxes[source].get_bbox_patch(), "patchB": boxes[rule].get_bbox_patch()}
        arrow = {"arrowstyle": "-|>", "color": "0.25", **ends}
        axes.annotate("", xy=RULES[rule][1:], xytext=RULES[source][1:], arrowprops=arrow)
figure.savefig("rules.png", dpi=110)
