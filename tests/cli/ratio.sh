#!/usr/bin/env bash
# Lower bounds on competitive ratios that are known, and what a report of them may be trusted for.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"
[[ -x $BUILD/slfcheck-fuzzer ]] || skip "slfcheck-fuzzer was not built"

quick=(--runs 500 --threads 1 --no-seeds)
number='def number: split("/") | map(tonumber) | .[0] / (.[1] // 1);'

# Round robin holds all n jobs while OPT holds one, so a tail tends to (n + 1)/2.
exits 0 slfcheck ratio --eps 0 --policy ps --jobs 7 "${quick[@]}" --out ps.json --svg ps.svg
says "This is a lower bound" "still rising at the limit of 7 jobs"
command=$(grep ' | slfcheck check' out)
has '{verdict: "measured", still_rising: true, lower_bound: {jobs: 7, at_least: true}, compared: []}' ps.json
json "$number"' .by_jobs | length == 7 and all(.[]; (.ratio | number) / ((.jobs + 1) / 2) | . >= 0.999 and . <= 1)' ps.json
grep -q 'Lower bound on the competitive ratio' ps.svg || fail "no picture"
for again in "$command" "slfcheck check ps.json --eps 0 --policy ps"; do
    exits 0 bash -c "$again --json"
    json ".at_least and .flow.ratio == $(jq .lower_bound.ratio ps.json)"
done

# A batch has no tail, and nor has a faster machine.
exits 0 slfcheck ratio --eps 0 --policy ps --batch --jobs 5 "${quick[@]}" --out batch.json
has '{lower_bound: {ratio: "5/3", at_least: false, tail: null}}' batch.json
exits 0 slfcheck ratio --eps 0 --policy setf --speed 2 --jobs 4 "${quick[@]}" --out fast.json
has '{lower_bound: {ratio: "4/5", at_least: false, tail: null}}' fast.json

# Several policies, of which --error is for the one that uses predictions.
exits 0 slfcheck ratio --eps 1 --policy srpt --policy 'min(size, 2*size)' --policy pspjf --error 1/2,2 --jobs 4 \
    "${quick[@]}" --out three.json
says "do not prove which policy is better" "stopped rising at 1 job"
has '{lower_bound: {ratio: "1"}, still_rising: false, error: null,
      compared: [{policy: "min(size, 2*size)", error: null}, {policy: "pspjf", error: ["1/2", "2"]}]}' three.json
json "$number"' all(.compared[]; .lower_bound.ratio | number > 1.4)' three.json
conforms ratio ps.json batch.json fast.json three.json
for report in ps batch fast three; do exits 0 slfcheck replay $report.json; done
exits 0 slfcheck report ps.json three.json --html -
says "The competitive ratio at" "tail, not drawn"

refused() {
    exits 2 slfcheck ratio "${@:2}"
    says "$1"
}
refused "no option --bound" --eps 1/2 --bound 2
refused "twice" --eps 1/2 --policy fifo --policy fifo
refused "give their range" --eps 1/2 --policy slf --policy sprpt
refused "give one of them" --eps 1/2 --runs 1 --seconds 1

exits 130 timeout --preserve-status -s INT 1 slfcheck ratio --eps 1/2 --seconds 100 --threads 1 --out stopped.json
has '{verdict: "interrupted", complete: false}' stopped.json
