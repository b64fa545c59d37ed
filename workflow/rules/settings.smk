# Each stage's settings as a file named after its content; see inertial_abp.sweep.stages.
#
# The targets ask for these files by name, since Snakemake does not remake a missing intermediate.


rule settings:
    output:
        result(".settings/{stage}/{digest}.json"),
    log:
        log_file("settings/{stage}_{digest}"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        runtime=1,
        mem_mb=50,
    params:
        text=lambda wildcards: STAGES.text(wildcards.stage),
        outdated=outputs_of_stage,
    shell:
        # The earlier file goes, or a return to its settings would look like no change. So does what
        # was made from it, or after an interruption only the files' dates would mark that as old.
        """
        exec 2>{log:q}
        folder=$(dirname -- {output:q})
        rm -f -- "$folder"/*.json {params.outdated:q}
        printf %s {params.text:q} >"$folder/partial"
        mv -- "$folder/partial" {output:q}
        """
