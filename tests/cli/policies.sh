#!/usr/bin/env bash
# Policies as text: what is accepted, and where a refusal points.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

printf '%s\n' release,size 0,6 1,9 2,2 2,5 7,1 >jobs.csv
completions() {
    slfcheck check jobs.csv --eps "$1" --policy "$2" --bound 9 --completions --json | jq -ce .completions.alg
}
same() {
    local first second
    first=$(completions "$1" "$2") second=$(completions "$1" "$3")
    [[ $first && $first == "$second" ]] || fail "$2 gives $first, but $3 gives $second"
}
same 2/5 slf 'known=size-elapsed ;unknown = elapsed/(1/eps - 1);'
same 2/5 slf 'unknown = (3, 2*elapsed); known = (3, 0.3e1*remaining)'
same 2/5 scaled:3/2 'unknown = elapsed; known = remaining'
same 1/3 known-first 'unknown = (-1, elapsed); known = (-2, remaining)'
same 1 slf 'unknown = elapsed/(1-eps); known = remaining'
[[ $(completions 2/5 slf) != "$(completions 2/5 fifo)" ]] || fail "the policy has no effect"

# refused REASON BEFORE AFTER: the policy is BEFORE and AFTER joined, and the mark stands between them.
refused() {
    exits 2 slfcheck check jobs.csv --eps 1/2 --policy "$2$3"
    says "--policy: column $((${#2} + 1)): " "$1"
    [[ $(tail -n 1 err) == "  ${2//?/ }^" ]] || fail "the mark is out of place: $(cat err)"
}
refused "peeks" 'unknown = elapsed + ' 'size; known = size'
refused "peeks" 'unknown = 0*' 'remaining; known = size'
refused "not linear" 'unknown = elapsed' '*elapsed; known = size'
refused "not linear" 'unknown = elapsed; known = 1' '/size'
refused "no constant term" 'unknown = ' 'elapsed + 1; known = size'
refused "divides by zero" 'unknown = elapsed' '/(1-2*eps); known = size'
refused "a tier is" 'unknown = (' '1/2, elapsed); known = size'
refused "expected a number" 'unknown = ' 'age; known = size'
refused "expected )" 'unknown = (elapsed' '; known = size'
refused "semicolon" 'unknown = elapsed ' 'release; known = size'
refused "given twice" 'known = size; ' 'known = size'
refused 'add "; known' 'unknown = elapsed' ''

for command in "check jobs.csv" "shrink jobs.csv" sweep; do
    # shellcheck disable=SC2086 # a command and its operand
    exits 2 slfcheck $command --eps 1/2 --policy srtf
    says "is not a policy" unknown-first
done
exits 2 slfcheck check jobs.csv --eps 1/2 --policy scaled:much
says "scaled:C"
exits 2 slfcheck check jobs.csv --eps 1/2 --policy "unknown = $(printf '(%.0s' {1..100})"
says "nesting"
