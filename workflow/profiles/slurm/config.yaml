# Each rule declares its threads, memory and run time. To add your site's account or partition,
# copy this folder and extend default-resources with slurm_account or slurm_partition. To give a
# rule more memory or time, add set-resources to the copy, as docs/cluster.md shows.
__use_yte__: true # a value that starts with ? is Python
__definitions__:
  - from proxcov.pipeline.slurm import status_command

executor: slurm
jobs: 100
latency-wait: 60
rerun-incomplete: true
slurm-init-seconds-before-status-checks: 10
slurm-status-command: ?status_command() # sacct with accounting, squeue without
default-resources:
  mem_mb: 1000
  runtime: 20
