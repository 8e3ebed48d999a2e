#!/bin/sh
# Filters a folder tree with GNU parallel, one shard for each job:
#
#     fzndom-parallel.sh SHARDS [OPTIONS] IN OUT
#
# parallel takes its own options from PARALLEL. For hosts that share IN and OUT:
#
#     PARALLEL='--sshloginfile hosts --workdir .' fzndom-parallel.sh 64 IN OUT
#
# FZNDOM names the program if it is not on the PATH. The exit status is the number of shards that failed.
set -eu

case ${1:-} in
'' | *[!0-9]* | 0*)
    echo "usage: fzndom-parallel.sh SHARDS [OPTIONS] IN OUT" >&2
    exit 2
    ;;
esac
shards=$1
shift

# As input, not as part of the command, the arguments are safe from parallel's replacement strings such as {}.
for shard in $(seq "$shards"); do
    printf '%s\0' batch --jobs 1 --shard "$shard/$shards" "$@"
done | parallel --null --quote --max-args $(($# + 5)) "${FZNDOM:-fzndom}"
