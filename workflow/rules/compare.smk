# Compare simulation and theory.


rule validity:
    input:
        settings_files("validity"),
        tables("msd", "theory"),
    output:
        twins("validity", "self_check"),
        tables=tables("validity", "self_check"),
    log:
        log_file("validity"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(TABLE_BYTES * 1e-7),
        mem_mb=ask.memory(TABLE_BYTES),
    shell:
        script_command("validity", "{input:q} {output.tables:q}")


rule self_check:
    input:
        settings_files("validity"),
        tables("self_check"),  # a failure stops the workflow, so the table is written first
        msd=tables("msd"),
    output:
        result("self_check.txt"),
    log:
        log_file("self_check"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(2),
        mem_mb=ask.memory(TABLE_BYTES),
    shell:
        script_command("self_check", "{input.msd:q} {output:q}")


use rule self_check as self_check_paper with:
    input:
        settings_files("paper_aggregate"),
        msd=tables("paper/msd"),
    output:
        result("paper/self_check.txt"),
    log:
        log_file("paper/self_check"),
