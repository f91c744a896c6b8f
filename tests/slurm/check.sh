#!/usr/bin/env bash
# Runs the small configuration through a real Slurm with two compute nodes, and compares the results
# with those of a local run. It needs root on Debian or Ubuntu. The cluster lives in namespaces of
# its own: it can reach nothing outside itself, and all of it ends when this script does.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

[ "$(id -u)" = 0 ] || { echo "The Slurm check needs root." >&2; exit 1; }

scratch=$(mktemp -d)
chmod 755 "$scratch"
own_policy=
trap 'rm -rf "$scratch" $own_policy' EXIT

if ! PATH=$PATH:/usr/sbin type slurmctld slurmd munged ip >/dev/null 2>&1; then
    if [ ! -e /usr/sbin/policy-rc.d ]; then # keep the packages from starting system-wide daemons
        own_policy=/usr/sbin/policy-rc.d
        printf '#!/bin/sh\nexit 101\n' | install /dev/stdin $own_policy
    fi
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq slurm-wlm munge iproute2 >/dev/null
fi

unshare --net --pid --fork --mount-proc --kill-child "$here/inside.sh" "$scratch"
