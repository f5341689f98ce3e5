#!/usr/bin/env bash
# tight --within 1/100 answers within 5 s.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

for eps in 1/2 2/5 3/10 3/4 1/10 99/100; do
    exits 0 timeout 5 slfcheck tight --eps "$eps" --within 1/100 --json
    jq -r '"eps \(.eps): ratio \(.flow.ratio) of \(.bound), \(.family), \(.jobs) jobs"
           + (if .tail then " and a tail count of \(.tail.count | length) digits" else "" end)
           + ", \(.run.seconds) s"' out
done
