"""What the workflow's rules run: `python -m proxcov.jobs STAGE NAME INPUT... -- OUTPUT...`."""
