#!/bin/sh
# Filters a folder tree as a Slurm job array, one shard for each task:
#
#     sbatch --array=1-20 --cpus-per-task=4 fzndom-slurm.sh [OPTIONS] IN OUT
#
# The array starts at 1. To repeat some of its tasks, give the number of shards again:
#
#     SHARDS=20 sbatch --array=3,17 fzndom-slurm.sh [OPTIONS] IN OUT
#
# FZNDOM names the program if it is not on the PATH.
#SBATCH --job-name=fzndom
#SBATCH --output=fzndom-%A-%a.log
set -eu

shard=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array=1-N}
if [ -z "${SHARDS:-}" ] && [ "$SLURM_ARRAY_TASK_MIN-$SLURM_ARRAY_TASK_MAX" != "1-$SLURM_ARRAY_TASK_COUNT" ]; then
    echo "fzndom-slurm.sh: use --array=1-N, or set SHARDS to the number of shards" >&2
    exit 2
fi
exec "${FZNDOM:-fzndom}" batch --shard "$shard/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
