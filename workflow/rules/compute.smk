rule generate:
    output:
        temp(f"{RESULTS}/data/{{job}}.zip"),
    log:
        f"{RESULTS}/logs/generate/{{job}}.log",
    priority: urgency
    conda:
        ENVIRONMENT
    threads: plan.spec.threads
    resources:
        mem_mb=of_job("mem_mb"),
        runtime=20,
    shell:
        command("generate", "{wildcards.job}")


rule tune:
    output:
        f"{RESULTS}/tuning/{{job}}.json",
    log:
        f"{RESULTS}/logs/tune/{{job}}.log",
    priority: lambda wildcards: urgency(wildcards) + 600  # solves wait for it
    conda:
        ENVIRONMENT
    threads: plan.spec.threads
    resources:
        mem_mb=of_job("mem_mb"),
        runtime=of_job("runtime"),
    shell:
        command("tune", "{wildcards.job}")


rule solve:
    input:
        data=rules.generate.output[0],
        tuning=lambda wildcards: plan.tunings(wildcards.job),
    output:
        f"{RESULTS}/batches/{{job}}.json",
    log:
        f"{RESULTS}/logs/solve/{{job}}.log",
    priority: urgency
    conda:
        ENVIRONMENT
    threads: plan.spec.threads
    resources:
        mem_mb=of_job("mem_mb"),
        runtime=of_job("runtime"),
    shell:
        command("solve", "{wildcards.job}")


rule aggregate:
    input:
        batches_of,
    output:
        rows=f"{RESULTS}/rows/{{study}}.csv",
        arrays=f"{RESULTS}/rows/{{study}}.npz",
    log:
        f"{RESULTS}/logs/aggregate/{{study}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        label=plan.spec.label,
        scores=lambda wildcards: plainly(plan.later_scores),
        # Snakemake compares inputs as a set, but the rows follow their order.
        order=lambda wildcards: [Path(path).stem for path in plan.batches(wildcards.study)],
    shell:
        command("aggregate")


rule provenance:
    input:
        work_of(*CHOSEN),
    output:
        f"{RESULTS}/provenance.json",
    log:
        f"{RESULTS}/logs/provenance.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=plan.spec.settings,
        code=lambda wildcards: plainly(plan.users_digests),
    shell:
        command("provenance")
