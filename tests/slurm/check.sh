#!/usr/bin/env bash
# Runs the small configuration through a real one-node Slurm, and compares it with a local run.
# Needs root on Debian or Ubuntu. Slurm lives in its own network and process namespaces: it can
# reach nothing but loopback, and everything in there ends when this script does.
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
