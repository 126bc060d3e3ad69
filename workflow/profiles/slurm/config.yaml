# Each rule declares its threads, memory and run time. To add your site's account or partition,
# copy this folder and extend default-resources with slurm_account or slurm_partition.
executor: slurm
jobs: 100
latency-wait: 60
rerun-incomplete: true
slurm-init-seconds-before-status-checks: 10
default-resources:
  mem_mb: 1000
  runtime: 20
