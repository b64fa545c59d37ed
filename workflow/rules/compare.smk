# Compare simulation and theory.


rule validity:
    input:
        **tables("msd", "theory"),
    output:
        csv_twins("validity"),
        **tables("validity"),
    log:
        log_file("validity"),
    localrule: True
    resources:
        **needs(TABLE_BYTES * 1e-7, TABLE_BYTES),
    params:
        code=CODE,
        settings=settings(*POOLING, "theories", "tolerance"),
    run:
        call("scripts/validity.py", locals())


# A rule of its own, since Snakemake deletes what a failed job wrote, and the table must stay.
rule self_check:
    input:
        **tables("self_check"),
    output:
        passed=result("self_check.txt"),
    log:
        log_file("self_check"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        code=CODE,
    run:
        call("scripts/self_check.py", locals())


use rule self_check as self_check_paper with:
    input:
        **tables("self_check", under="paper"),
    output:
        passed=result("paper/self_check.txt"),
    log:
        log_file("paper/self_check"),
