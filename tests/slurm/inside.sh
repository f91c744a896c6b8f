#!/usr/bin/env bash
# The part of check.sh that runs inside the namespaces.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$1
host=$(hostname -s)
cd "$scratch"
nodes=(node1 node2)
mkdir bin state spool cluster local private
export SLURM_CONF=$scratch/slurm.conf PATH=$scratch/bin:$PATH:/usr/sbin

# Every machine has other files under private/, as it would under /tmp. All else is shared.
export TMPDIR=$scratch/private/tmp XDG_CACHE_HOME=$scratch/private/cache
unset NUMBA_CACHE_DIR
mkdir "$TMPDIR"

# A bridge joins this submit host to each node's network namespace.
mkdir -p /run/netns
mount -t tmpfs none /run/netns # so that the names of the namespaces vanish with them
ip link set lo up
ip link add switch type bridge
ip address add 10.0.0.100/24 dev switch
ip link set switch up
for node in "${nodes[@]}"; do
    ip netns add "$node"
    ip link add "$node" type veth peer name eth0 netns "$node"
    ip link set "$node" master switch up
    ip -netns "$node" address add "10.0.0.${node#node}/24" dev eth0
    ip -netns "$node" link set eth0 up
    ip -netns "$node" link set lo up
done
printf '127.0.0.1 localhost\n10.0.0.100 %s\n10.0.0.1 node1\n10.0.0.2 node2\n' "$host" >hosts
mount --bind hosts /etc/hosts

cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=$host
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool/%n
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/%n.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/%n.log
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
AccountingStorageType=accounting_storage/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=node[1-2] CPUs=1 RealMemory=4000
PartitionName=check Nodes=ALL Default=YES State=UP
CONF

# The executor's job step drops SLURM_CONF.
printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v srun)" >bin/srun
chmod +x bin/srun

mungekey --create --keyfile=munge.key
munged --force --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
    --pid-file="$scratch/munge.pid" --log-file="$scratch/munge.log" \
    --seed-file="$scratch/munge.seed"
slurmctld
for node in "${nodes[@]}"; do
    mkdir -p "$node/tmp" "spool/$node"
    nsenter --net="/run/netns/$node" unshare --mount --uts \
        sh -ec "hostname $node; mount --bind $node private; slurmd"
done
timeout 60 srun --nodes 2 true || { tail ./*.log; exit 1; }

# A user's network and strategy, which are read on the compute nodes.
printf 'a b\nb c\nc d\nd a\nd e\n' | tee cluster/own.txt >local/own.txt
tee cluster/mine.py >local/mine.py <<'PYTHON'
import networkx

def choose(graph, model, budget, rng):
    return rng.permutation(sorted(map(sorted, networkx.non_edges(graph))))[:budget].tolist()
PYTHON
cat >own.yaml <<'YAML'
real_networks: [own]
networks:
  own: {file: own.txt}
  sparse: {generator: gnm_random_graph, arguments: {n: 20, m: 25}, draws: 2}
strategies: {mine: "mine.py:choose"}
studies:
  links:
    action: add-edges
    networks: [own, sparse]
    strategies: {mine: "mine.py:choose", rd: rd}
    settings: {transmission: 0.2, runs: 1000}
    vary: {budget: [1, 2]}
YAML
run() {
    snakemake paper claims studies --snakefile "$root/Snakefile" --quiet rules "$@" \
        --configfile "$root/tests/workflow/small.yaml" "$scratch/own.yaml"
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

squeue --states all --format '%.4i %.10T %.4C %.8m %.8l %.6N %k'
completed=$(squeue --states COMPLETED --noheader --format %k | grep -c '^rule_')
squeue --states COMPLETED --noheader --format %k | grep -c '^rule_judge_study' >/dev/null
diff --recursive cluster/results local/results
files=$(find local/results -type f | wc -l)
echo "$completed jobs ran on Slurm, a study among them, and all $files results match a local run."
for node in "${nodes[@]}"; do
    kernels=$(find "$node/cache/siree" -type f | wc -l)
    [ "$kernels" -gt 0 ]
    echo "$node compiled $kernels kernels into a cache of its own."
done
plan=$(run --directory cluster --dry-run 2>&1)
grep -q measure_gains <<<"$plan"
echo "Settings edited while jobs waited changed none of them, and count for the next run."
