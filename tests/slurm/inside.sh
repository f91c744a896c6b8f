#!/usr/bin/env bash
# The part of check.sh that runs inside the namespaces.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$1
host=$(hostname -s)
cd "$scratch"
mkdir bin state spool cluster local
export SLURM_CONF=$scratch/slurm.conf PATH=$scratch/bin:$PATH:/usr/sbin
export NUMBA_CACHE_DIR=$scratch/compiled # empty, so that jobs compile side by side

ip link set lo up
ip address add 127.0.0.2/8 dev lo # without a second address, Slurm cannot resolve 127.0.0.1

cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd.log
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
AccountingStorageType=accounting_storage/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=check Nodes=ALL Default=YES State=UP
CONF

# The executor's job step drops SLURM_CONF.
printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v srun)" >bin/srun
chmod +x bin/srun

mungekey --create --keyfile=munge.key
munged --force --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
    --pid-file="$scratch/munge.pid" --log-file="$scratch/munge.log" --seed-file="$scratch/munge.seed"
slurmctld
slurmd
timeout 60 srun true || { tail ./*.log; exit 1; }

# A user's file, which is read on a compute node.
printf 'a b\nb c\nc d\nd a\nd e\n' | tee cluster/own.txt >local/own.txt
run() {
    snakemake paper claims simulated_gain --snakefile "$root/Snakefile" --quiet rules "$@" \
        --configfile "$root/tests/workflow/small.yaml" \
        --config 'real_networks=[own]' 'networks={own: {file: own.txt}}'
}

# The settings change while the first jobs wait in the queue. They must not notice.
echo 'recovery: 0.4' | tee cluster/config.yaml >local/config.yaml
scontrol update PartitionName=check State=DOWN
run --directory cluster --profile "$root/profiles/slurm" --slurm-status-command squeue &
submitter=$!
until [ -n "$(squeue --states PENDING --noheader)" ]; do
    kill -0 $submitter
    sleep 1
done
echo 'recovery: 0.3' >cluster/config.yaml
scontrol update PartitionName=check State=UP
wait $submitter
run --directory local --cores 2

squeue --states all --format '%.4i %.10T %.4C %.8m %.8l %k'
completed=$(squeue --states COMPLETED --noheader --format %k | grep -c '^rule_')
diff --recursive cluster/results local/results
echo "$completed jobs ran on Slurm, and all $(find local/results -type f | wc -l) results match a local run."
plan=$(run --directory cluster --dry-run 2>&1)
grep -q measure_gains <<<"$plan"
echo "Settings that were edited while jobs waited changed none of them, and count for the next run."
