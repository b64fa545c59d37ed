# One job for each β, Ū and seed.


rule simulate:
    output:
        result(SWEEP.pattern),
    log:
        log_file(SWEEP.pattern.removesuffix(".parquet")),
    group:
        ask.simulation_group(SWEEP)
    conda:
        ENVIRONMENT
    threads: threads_per_job(SWEEP)
    resources:
        runtime=ask.runtime(ask.simulation_seconds(SWEEP)),
        mem_mb=ask.memory(cost.job_bytes(SWEEP)),
    params:
        shared=shared_settings(SWEEP),
        simulator=revision(SWEEP.scheme),
    shell:
        '"$IABP_PYTHON" "$IABP_SCRIPTS/simulate.py" {params.shared:q} {params.simulator} '
        "{wildcards.beta} {wildcards.speed} {wildcards.seed} {threads} {output:q} > {log:q} 2>&1"


use rule simulate as simulate_paper with:
    output:
        result(f"paper/{PAPER_RUNS.pattern}"),
    log:
        log_file(f"paper/{PAPER_RUNS.pattern}".removesuffix(".parquet")),
    group:
        ask.simulation_group(PAPER_RUNS)
    threads: threads_per_job(PAPER_RUNS)
    resources:
        runtime=ask.runtime(ask.simulation_seconds(PAPER_RUNS)),
        mem_mb=ask.memory(cost.job_bytes(PAPER_RUNS)),
    params:
        shared=shared_settings(PAPER_RUNS),
        simulator=revision(PAPER_RUNS.scheme),
