# A rule for each table and figure. Each experiment has three targets: its tables, its figures, and
# its own name for both.
for experiment in plan.offered.values():
    for name, spec in experiment.tables.items():

        rule:
            name:
                f"tabulate_{name}"
            input:
                plan.rows(*experiment.studies_of(spec)),
            output:
                shown(plan.table(name, spec), experiment, "Tables"),
            log:
                f"{RESULTS}/logs/table/{name}.log",
            conda:
                ENVIRONMENT
            threads: 1
            resources:
                mem_mb=1000,
                runtime=10,
            params:
                name=f"{experiment.name}/{name}",
                caption=spec.caption or experiment.title,
                settings=plan.view(experiment),
                code=REPORT_CODE,
            shell:
                command("table", "{params.name}")

    for name, spec in experiment.figures.items():

        rule:
            name:
                f"draw_{name}"
            input:
                plan.rows(*experiment.studies_of(spec)),
            output:
                shown(plan.picture(name), experiment, "Figures"),
            log:
                f"{RESULTS}/logs/figure/{name}.log",
            priority: 1  # over the tables, since the page waits for it
            conda:
                ENVIRONMENT
            threads: 1
            resources:
                mem_mb=1000,
                runtime=10,
            params:
                name=f"{experiment.name}/{name}",
                caption=spec.caption or experiment.title,
                settings=plan.view(experiment) | {"style": plan.spec.style},
                code=REPORT_CODE,
            shell:
                command("figure", "{params.name}")

    for kind, paths in (
        ("table", plan.tables(experiment)),
        ("figure", plan.pictures(experiment)),
    ):
        if paths:

            rule:
                name:
                    f"{kind}_{experiment.name}"
                input:
                    gathered(f"{kind}_{experiment.name}", paths),

    rule:
        name:
            experiment.name
        input:
            work_of(experiment),
            plan.tables(experiment),
            plan.pictures(experiment),
