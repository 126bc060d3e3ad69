# Each experiment has a table rule, a figure rule, and a target of its own name.
for experiment in (registry.experiments() | {x.name: x for x in CHOSEN}).values():

    rule:
        name:
            f"table_{experiment.name}"
        input:
            plan.rows(experiment),
        output:
            plan.tables(experiment),
        log:
            f"{RESULTS}/logs/table/{experiment.name}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            experiment=experiment.name,
            settings=plan.view(experiment),
            code=REPORT_CODE,
        shell:
            command("table", "{params.experiment}")

    if plan.pictures(experiment):

        rule:
            name:
                f"figure_{experiment.name}"
            input:
                plan.rows(experiment),
            output:
                plan.pictures(experiment),
            log:
                f"{RESULTS}/logs/figure/{experiment.name}.log",
            conda:
                ENVIRONMENT
            threads: 1
            resources:
                mem_mb=1000,
                runtime=10,
            params:
                experiment=experiment.name,
                settings=plan.view(experiment) | {"style": settings["style"]},
                code=REPORT_CODE,
            shell:
                command("figure", "{params.experiment}")

    rule:
        name:
            experiment.name
        input:
            work_of(experiment),
            plan.tables(experiment),
            plan.pictures(experiment),
