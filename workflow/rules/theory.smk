# Evaluate the theories. Nothing here waits for a simulation.


rule theory:
    input:
        settings_files("theory"),
    output:
        twins("theory"),
        tables=tables("theory"),
    log:
        log_file("theory"),
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(TABLE_BYTES * 1e-7),
        mem_mb=ask.memory(TABLE_BYTES),
    shell:
        script_command("theory", "{input:q} {output.tables:q}")


rule theory_paper:
    input:
        settings_files("paper_theory"),
    output:
        twins("paper/theory"),
        tables=tables("paper/theory"),
    log:
        log_file("paper/theory"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(2),
        mem_mb=ask.memory(0),
    shell:
        script_command("paper_theory", "{input:q} {output.tables:q}")


rule hierarchy:
    input:
        settings_files("hierarchy"),
    output:
        twins("theory_non_gaussian", "theory_scattering"),
        tables=tables("theory_non_gaussian", "theory_scattering"),
    log:
        log_file("hierarchy"),
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(cost.hierarchy_seconds(SWEEP)),
        mem_mb=ask.memory(TABLE_BYTES + 5e7),
    shell:
        script_command("hierarchy", "{input:q} {output.tables:q}")


rule maps:
    input:
        settings_files("maps"),
    output:
        tables("maps/error", "maps/signed_error", "maps/convergence"),
        tables("maps/time_curves", "maps/scattering", "maps/diffusion"),
    log:
        log_file("maps"),
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(20 + 0.01 * len(SWEEP.times) * len(CONFIG.theories)),
        mem_mb=ask.memory(5e4 * len(SWEEP.times)),
    shell:
        script_command("maps")


rule boundary:
    input:
        settings_files("boundary"),
    output:
        twins("boundary"),
        tables=tables("boundary"),
    log:
        log_file("boundary"),
    conda:
        ENVIRONMENT
    resources:
        runtime=ask.runtime(0.002 * len(SWEEP.times) * len(CONFIG.theories) * len(SWEEP.speed)),
        mem_mb=ask.memory(0),
    shell:
        script_command("boundary", "{input:q} {output.tables:q}")
