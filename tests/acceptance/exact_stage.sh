#!/usr/bin/env bash
# The adversary beats each named policy, and claims that are thinly or deeply false fall in 20 s for 9 seeds in 10.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

for policy in slf setf fifo lifo ps known-first unknown-first; do
    for eps in 1/2 2/5 1/10; do
        exits 0 timeout 20 slfcheck tight --eps "$eps" --within 1/20 --policy "$policy" --family adversary --json
        jq -r '"\(.policy) at \(.eps): \(.jobs) jobs, \(.run.seconds) s"' out
    done
done

seeds=${SEEDS:-10}
while read -ra claim; do
    fell=0
    for seed in $(seq "$seeds"); do
        status=0 started=$SECONDS
        slfcheck fuzz "${claim[@]}" --no-seeds --seed "$seed" --threads 2 --seconds 20 --json >out || status=$?
        echo "${claim[*]}, seed $seed: status $status, $((SECONDS - started)) s"
        fell=$((fell + (status == 1 && SECONDS - started <= 20)))
    done
    ((10 * fell >= 9 * seeds)) || fail "${claim[*]} fell for $fell of $seeds seeds"
done <<'END'
--eps 1/10 --policy scaled:1.000000000001
--eps 1/100 --policy scaled:1.01
--eps 2/5 --bound 5/2 --additive 50 --jobs 320
END
