rule sweep_page:
    input:
        ROWS,
        plan.pictures(*CHOSEN),
        rules.provenance.output,
    output:
        rows=f"{RESULTS}/{plan.spec.own_file}",
        macros=f"{RESULTS}/macros.tex",
        page=f"{RESULTS}/report.html",
        findings=f"{RESULTS}/{FINDINGS}",
        more=[f"{RESULTS}/{name}" for name in plan.spec.summaries[2:]],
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
        command("sweep_page")
