# snakemake --profile profiles/slurm
executor: slurm
jobs: 100 # in the queue at once
local-cores: 2 # for downloads, tables and figures, on the submit host
show-failed-logs: true # a job's own messages stay on its node
retries: 2 # each asks for more memory and time
latency-wait: 60 # seconds for a shared file system to show a new file
slurm-init-seconds-before-status-checks: 10 # most jobs are short
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
