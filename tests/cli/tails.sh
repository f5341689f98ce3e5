#!/usr/bin/env bash
# A head with a tail: checked, shrunk, replayed and drawn.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

echo '{"instance": [[0, 34], [0, 34], [35, 30], [65, 1]], "at_least": true,
       "tail": {"start": 66, "size": "1/100", "count": 100000}}' >witness.json
policy=(--eps 1/2 --policy scaled:11/10 --bound none)
ratio='(.flow.ratio | split("/") | map(tonumber) | .[0] / .[1])'

exits 1 slfcheck check witness.json "${policy[@]}" --flow-bound 2 --out check.json --svg check.svg
command=$(grep -m 1 ' | slfcheck check' out)
grep -q 'and a tail at eps = 1/2: the flow ratio is at least' out || fail "it says: $(<out)"
grep -q 'With the tail, the flow ratio is at least' check.svg || fail "the picture has no tail"
conforms check check.json
json ".jobs == 4 and .at_least and $ratio > 2.409 and $ratio < 2.41 and .counterexample_found.tail == .tail" check.json
json '.counterexample | .claim == "flow" and .at_least and (.tail.count | test("^10+$"))' check.json
exits 1 bash -c "$command --json"
json ".flow == $(jq .counterexample.flow check.json)"
exits 0 slfcheck replay check.json
exits 0 slfcheck report check.json --html page.html
grep -q 'tail, not drawn' page.html || fail "the page has no tail"
for change in '.tail.count = "10"' 'del(.at_least)' '.counterexample |= del(.tail, .at_least)' \
    '.counterexample.tail.size = "1000"' '.counterexample.tail.count += "0"' '.counterexample_found.tail.start = "65"'; do
    jq "$change" check.json >changed.json
    exits 3 slfcheck replay changed.json
done

# A needless job goes and the numbers get small, also where the local claim must go on holding.
echo '{"instance": [[0, 7], [100, 34001], [100, 34001], [35100, 30002], [65100, 1003]], "at_least": true,
       "tail": {"start": 66105, "size": 3, "count": 1234567}}' >long.json
for bound in none 4; do
    exits 1 slfcheck shrink long.json --eps 1/2 --policy scaled:11/10 --bound "$bound" --flow-bound 2 --json
    json '.counterexample | .at_least and (.instance | length == 4 and (flatten | map(tonumber) | max) < 100)'
done

# The bound is never dropped, and shows no claim to hold.
jq '{counterexample: null, lower_bound: .}' witness.json >ratio.json
exits 0 slfcheck check ratio.json "${policy[@]}" --flow-bound 3 --out low.json
json ".verdict == \"measured\" and .at_least and $ratio > 2.409" low.json
exits 0 slfcheck replay low.json
exits 0 slfcheck report low.json --csv -
grep -q '^low.json,check,measured,' out || fail "the table says: $(<out)"
jq '.verdict = "holds"' low.json >changed.json
exits 3 slfcheck replay changed.json
exits 1 slfcheck shrink ratio.json "${policy[@]}" --flow-bound 2 --out shrink.json
conforms shrink shrink.json
json '.counterexample.at_least' shrink.json

refused() {
    exits 2 slfcheck "${@:2}"
    grep -q -- "$1" err || fail "it says: $(<err)"
}
refused "nothing to shrink" shrink witness.json "${policy[@]}" --flow-bound 3
refused "leave out --batch and --speed" check witness.json "${policy[@]}" --speed 2
refused "leave out --size-scale" check witness.json "${policy[@]}" --size-scale 2
jq '.tail.size = 30' witness.json >large.json
refused "give the policy and eps that it was made for" check large.json "${policy[@]}"

# The same jobs in a plain file get no tail.
jq .instance witness.json >plain.json
exits 0 slfcheck check plain.json "${policy[@]}" --flow-bound 2 --json
json '.verdict == "holds" and (has("tail") or has("at_least") | not)'
