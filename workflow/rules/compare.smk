# Compare simulation and theory.


rule validity:
    input:
        **tables("msd", "theory"),
        fresh=unless_fresh("validity"),
    output:
        csv_twins("validity"),
        **tables("validity"),
    log:
        log_file("validity"),
    localrule: True
    resources:
        **needs(
            TABLE_BYTES * 1e-7 + cost.validity_seconds(SWEEP, len(CONFIG.theories)), TABLE_BYTES
        ),
    params:
        script=script("validity.py"),
        settings=measured("theories", "tolerance"),
    run:
        params.script.run(locals())


# This is a rule of its own because Snakemake deletes what a failed job wrote. If the check fails,
# its table must stay for the user to look at.
rule self_check:
    input:
        **tables("self_check", "msd"),
        fresh=unless_fresh("self_check"),
    output:
        passed=result("self_check.txt"),
    log:
        log_file("self_check"),
    localrule: True
    resources:
        **needs(0.1),
    params:
        script=script("self_check.py"),
        settings=measured(),
    run:
        params.script.run(locals())


use rule self_check as self_check_paper with:
    input:
        **tables("self_check", "msd", under="paper"),
        fresh=unless_fresh("self_check_paper"),
    output:
        passed=result("paper/self_check.txt"),
    log:
        log_file("paper/self_check"),
    params:
        settings=measured(of=PAPER_LAYOUT),
