# conda env create -f environment.yml && conda activate proxcov && pip install --no-deps -e .
name: proxcov
channels: [conda-forge]
dependencies:
  - python>=3.11
  - pip
  - charset-normalizer>=3.4
  - clarabel>=0.11
  - cvxpy>=1.7
  - immutables # for Snakemake. pip would compile it.
  - jinja2>=3.1
  - joblib>=1.2
  - jsonschema>=4.20
  - markdown-it-py>=3
  - matplotlib>=3.10
  - networkx>=3.4
  - numba>=0.61,<0.69
  - numpy>=2.1
  - openpyxl>=3.1
  - orjson>=3.10
  - pandas>=2.2
  - psutil>=6
  - pyyaml>=6
  - rich>=13
  - scikit-learn>=1.6
  - scipy>=1.16
  - scs>=3.2.7
  - threadpoolctl>=3.5
  - typer>=0.16
  - typing-extensions>=4.4
  - pip:
      - mosek>=11; sys_platform != "darwin" or platform_machine != "x86_64"
      - snakemake>=9.17
