rule scorecard:
    input:
        ROWS,
    output:
        scorecard=f"{RESULTS}/scorecard.csv",
        macros=f"{RESULTS}/macros.tex",
    log:
        f"{RESULTS}/logs/scorecard.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=plan.view(*CHOSEN),
        code=REPORT_CODE,
    shell:
        command("scorecard")


rule agreement:
    input:
        ROWS,
    output:
        f"{RESULTS}/agreement.csv",
    log:
        f"{RESULTS}/logs/agreement.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=plan.view(*CHOSEN),
        code=REPORT_CODE,
    shell:
        command("agreement")


rule report_page:
    input:
        ROWS,
        plan.pictures(*CHOSEN),
        rules.provenance.output,
        rules.agreement.output,
    output:
        html=f"{RESULTS}/report.html",
        markdown=f"{RESULTS}/README.md",
        findings=f"{RESULTS}/{FINDINGS}",
        outcome=f"{RESULTS}/outcome.svg",
    log:
        f"{RESULTS}/logs/report.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=plan.view(*CHOSEN) | {"style": plan.spec.style},
        code=REPORT_CODE,
    shell:
        command("report_page")


for name in OWN_RUNS:

    rule:
        name:
            name
        input:
            whole_run(name),


# The reference is no output of any rule: a fresh clone would then have nothing to do.
rule publish:
    input:
        files_to_publish,
    log:
        f"{RESULTS}/logs/publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        command("publish")
