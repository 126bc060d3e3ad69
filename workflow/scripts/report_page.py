from proxcov.pipeline import process

process.begin(snakemake)

from proxcov import files
from proxcov.report import article, page
from proxcov.run.stored import run_at

run = run_at(snakemake.params.results, snakemake.params.settings)
content = article.compose(run, snakemake.input.errata)
page.write_html(content, snakemake.output.html)
page.write_markdown(content, snakemake.output.markdown)
files.write_json(snakemake.output.findings, content.last_words)
