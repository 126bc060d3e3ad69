usage:
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  desc: Install proxcov beside Snakemake first, with `pip install .`, since the Snakefile imports it.
  report: true
