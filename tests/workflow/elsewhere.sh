#!/bin/sh
# A submit command for Snakemake's generic executor. Like a cloud batch service, it runs the job in
# an empty folder with none of the submitter's own variables. It prints the file with the outcome.
folder=$(mktemp -d "$NODES/job.XXXXXX")
cp "$1" "$folder/job.sh"
cd "$folder" || exit 1
if env -i PATH="$PATH" HOME="$HOME" NUMBA_CACHE_DIR="$NUMBA_CACHE_DIR" sh job.sh >output 2>&1; then
    echo success >status
else
    cat output >&2
    echo failed >status
fi
echo "$folder/status"
