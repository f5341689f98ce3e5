#!/usr/bin/env bash
# A million tie-heavy instances raise no alarm, and put every lemma to the test.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

exits 0 slfcheck sweep --audit --family ties --eps 1/2,1/3,2/5,3/4,3/10 --jobs 2,4,6,8 --instances 50000 --json
jq -r '"\(.instances) instances and \(.targets) targets in \(.run.seconds) s on \(.run.threads) threads",
       (.lemmas | to_entries[] | "  \(.key): \(.value | tojson)")' out
has '{verdict: "holds", instances: 1000000}'
json '.lemmas | length == 14 and all(.checked > 0 and .failed == 0)'
