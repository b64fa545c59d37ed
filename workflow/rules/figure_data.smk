# The numbers behind the figures, as CSV files. The default target does not include them.


rule figure_data:
    input:
        **{drawn.name: [str(table) for table in drawn.tables] for drawn in DRAWN},
        fresh=unless_fresh("figure_data"),
    output:
        files=[str(file) for drawn in DRAWN for file in drawn.data],
    log:
        log_file("figure_data"),
    localrule: True
    resources:
        **needs(2, TABLE_BYTES),
    params:
        script=script("figure_data.py", *sorted({figure_module(drawn.name) for drawn in DRAWN})),
        settings={drawn.name: figure_settings(drawn.name) for drawn in DRAWN},
        held={drawn.name: held_values(drawn.name) for drawn in DRAWN},
    run:
        params.script.run(locals())
