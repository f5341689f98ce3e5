#!/usr/bin/env bash
# Builds each release from git. Fresh seeded runs must give today what they give there, and today's program must
# replay what the release wrote. RELEASES_SEED repeats an earlier run of this script.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"
releases=(200a5f1cf7384129278ff9c16b7f5a69cd21c134 0b2886a134e2f84a73fb787d42caaa83ffec570a)
seed=${RELEASES_SEED:-$RANDOM}
echo "RELEASES_SEED=$seed"

build_release() {
    mkdir "$1"
    git -C "$ROOT" archive "$1" | tar -x -C "$1"
    "$1/scripts/install-packages" build
    exits 0 cmake -S "$1" -B "$1/build" -G Ninja -DBUILD_TESTING=OFF
    exits 0 cmake --build "$1/build" --target slfcheck
}

# agrees COMMAND...: the exit status is the release's, and so is each key of its report, outside `run`.
agrees() {
    local status=0
    "$released" "$@" --json >released.json 2>err || status=$?
    ((status <= 1)) || fail "the release exited with $status on $*: $(cat err)"
    exits $status slfcheck "$@" --json
    # The first release had other cones, and so other counts of them and other instances at a supremum.
    jq -c 'del(.run) | if .command == "prove" and (has("prover") | not)
        then {verdict, complete, eps, policy, bound, jobs, flow: (.flow | values | {supremum})} else . end' \
        released.json >expected.json
    has "$(cat expected.json)"
    exits 0 slfcheck replay released.json
    compared=$((compared + 1))
}

compare_families() {
    local family
    for family in poisson pareto bimodal batch bursts geometric ties staircase nested grid; do
        local instance=(gen --family "$family" --jobs 12 --eps 2/5 --seed "$seed" --index "$seed")
        "$released" "${instance[@]}" >"$family.csv"
        exits 0 slfcheck "${instance[@]}"
        cmp out "$family.csv" || fail "${instance[*]} gives another instance"
        agrees check "$family.csv" --eps 2/5 --lp --completions
        agrees check "$family.csv" --eps 1/2 --policy fifo
        agrees audit "$family.csv" --eps 1/3
    done
}

compare_commands() {
    agrees sweep --eps 1/2,2/5,99/100,1 --family all --jobs 5,16 --instances 5000 --seed "$seed"
    agrees sweep --eps 1/2 --family all --jobs 8 --instances 500 --policy scaled:2 --seed "$seed"
    agrees sweep --eps 1/3 --jobs 10 --instances 600 --audit --shard 1/3 --seed "$seed"
    agrees tight --eps "1/$((seed % 3 + 2))" --within 1/10
    agrees prove --eps "$((seed % 9 + 1))/10" --jobs 4
}

compare_models() {
    local sweep=(sweep --family all --jobs 10 --instances 1000 --seed "$seed")
    agrees "${sweep[@]}" --eps 0 --policy setf --speed 3/2 --flow-bound 'speed/(speed-1)'
    agrees "${sweep[@]}" --eps 0 --policy ps --batch
    agrees "${sweep[@]}" --eps 0 --policy bounce --error 1/2,2 --bound 2 --additive 1
    agrees "${sweep[@]}" --eps 1/4 --policy 'unknown = (1, share); known = (0, remaining)' --bound none
    agrees prove --eps 0 --jobs 3 --policy sprpt --error "1/2,$((seed % 3 + 1))"
}

for release in "${releases[@]}"; do
    git -C "$ROOT" cat-file -e "$release" || skip "this clone lacks the commit $release"
    build_release "$release"
    released=$PWD/$release/build/slfcheck
    compared=0
    compare_families
    compare_commands
    [[ $release == "${releases[0]}" ]] || compare_models
    echo "$compared runs agree with ${release:0:7}"
done
