"""From a rule's command line to the function that does its work.

Each stage imports what it needs, since a job that only computes should not load Matplotlib.
"""

from dataclasses import replace

from proxcov import files
from proxcov.pipeline import compute, process
from proxcov.pipeline.plan import Plan
from proxcov.run.settings import parsed


def run(arguments: list[str]) -> None:
    """`arguments` are the stage, the name of its job, the inputs, "--" and the outputs."""
    stage, name, *paths = arguments
    inputs, outputs = paths[: paths.index("--")], paths[paths.index("--") + 1 :]
    plan = Plan(parsed(process.inherited_settings()))
    limit = plan.spec.time_limit
    match stage:
        case "generate":
            compute.generate(plan.job(name), limit, *outputs)
        case "tune":
            compute.tune(plan.job(name), limit, *outputs)
        case "solve":
            compute.solve(plan.job(name), limit, inputs[0], inputs[1:], *outputs)
        case "aggregate":
            from proxcov.pipeline.aggregate import aggregate

            aggregate(plan, inputs, *outputs)
        case "provenance":
            from proxcov.pipeline import provenance

            provenance.record(plan, inputs, *outputs)
        case "publish":
            from proxcov.pipeline import publish

            publish.publish(inputs)
        case _:
            _report(stage, plan, name, outputs)


def _report(stage: str, plan: Plan, name: str, outputs: list[str]) -> None:
    """A table or a figure has the `name` EXPERIMENT/EXHIBIT. Other stages cover the whole run."""
    from proxcov.report import agreement, article, grid_page, macros, page, scorecard, tables
    from proxcov.run.stored import run_at

    owner, _, exhibit = name.partition("/")
    run = run_at(plan.results, plan.spec)
    if exhibit:  # other studies may not be computed yet
        experiment = plan.offered[owner]
        shown = (experiment.tables if stage == "table" else experiment.figures)[exhibit]
        run = replace(run, experiments=[experiment], studies=experiment.studies_of(shown))
    match stage:
        case "table":
            tables.write(run, outputs)
        case "figure":
            from proxcov.report import figures

            figures.write(run, figures.Look.of(run), outputs)
        case "scorecard":
            macros.write(run, scorecard.write(run, outputs[0]), outputs[1])
        case "agreement":
            agreement.write(run, *outputs)
        case "sweep_page":
            grid_page.write(run, *outputs)
        case "report_page":
            page.write_html(content := article.compose(run), outputs[0])
            page.write_markdown(content, outputs[1])
            files.write_json(outputs[2], content.last_words)
            page.write_outcome(content, outputs[3])
