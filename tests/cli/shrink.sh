#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

awk 'BEGIN { print "release,size"; for (j = 0; j < 300; j++) print j * 40 + j * j % 17 "." j % 7 "," j * j % 89 + 1 }' >jobs.csv
exits 1 slfcheck shrink jobs.csv --eps 1/2 --policy lifo --out lifo.json
says "Counterexample, 3 jobs" "As first found"
command=$(grep -m 1 'slfcheck check' out)
exits 1 bash -c "$command"
json '.counterexample.instance | flatten | map(tonumber) | max <= 3' lifo.json
conforms shrink lifo.json

exits 0 slfcheck replay lifo.json
jq '.counterexample.instance |= .[1:]' lifo.json >changed.json
exits 3 slfcheck replay changed.json

# Five jobs reach a flow ratio of 3/2 and no more, so six are the fewest.
exits 1 slfcheck shrink - --eps 1/2 --flow-bound 3/2 --json < <(echo release,size && seq -f '%g,14' 0 7 200)
json '.counterexample.claim == "flow" and (.counterexample.instance | length) == 6'

# This policy depends on when time starts, and these jobs break the claim only late.
policy='unknown = elapsed; known = remaining + release'
exits 0 slfcheck check - --eps 1/2 --policy "$policy" <<<$'release,size\n0,20\n0,20\n0,40'
exits 1 slfcheck shrink - --eps 1/2 --policy "$policy" --out late.json <<<$'release,size\n900,20\n900,20\n900,40'
exits 0 slfcheck replay late.json

exits 2 slfcheck shrink jobs.csv --eps 1/2
says "nothing to shrink"
