#!/usr/bin/env bash
# prove on two cores: 4 jobs within 10 s, 5 jobs within 10 minutes, and a stop within a second.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

while read -r eps jobs supremum seconds; do
    exits 0 slfcheck prove --eps "$eps" --jobs "$jobs" --threads 2 --json
    jq -r '"eps \(.eps), \(.jobs) jobs: \(.cones) cones, supremum \(.flow.supremum), \(.run.seconds) s"' out
    json ".complete and .flow.supremum == \"$supremum\" and .run.seconds <= $seconds"
done <<'TABLE'
1/2 4 10/7 10
1/4 4 20/11 10
2/5 4 25/16 10
3/4 4 16/13 10
1/2 5 3/2 600
TABLE

exits 0 slfcheck prove --eps 1/2 --jobs 4 --threads 2 --certificate proof.jsonl.gz
exits 0 slfcheck replay proof.jsonl.gz
cat out

for signal in INT TERM; do
    exits 130 timeout --preserve-status -k 20 -s $signal 2 slfcheck prove --eps 1/2 --jobs 8 --shard 1/1000 --threads 2 --json
    jq -r '"SIG'$signal' after 2 s: ended after \(.run.seconds) s"' out
    json '.verdict == "interrupted" and .run.seconds < 3'
done
