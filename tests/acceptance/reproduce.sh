#!/usr/bin/env bash
# One sweep, however it is built, split or killed.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"
work=(sweep --eps "1/2,2/5,99/100" --family all --jobs "5,40" --instances 20000 --seed 3)

exits 0 slfcheck "${work[@]}" --out whole.json
for compiler in gcc clang; do
    for level in -O0 -O3; do
        cmake -S "$ROOT" -B "$compiler$level" -G Ninja -DCMAKE_C_COMPILER=$compiler -DCMAKE_BUILD_TYPE=None \
            -DCMAKE_C_FLAGS=$level -DBUILD_TESTING=OFF >/dev/null
        cmake --build "$compiler$level" --target slfcheck >/dev/null
        exits 0 "$compiler$level/slfcheck" "${work[@]}" --json
        same_outside_run whole.json out
        echo "The same under $(jq -r .run.compiler out) at $level"
    done
done

work=(sweep --eps "1/2,2/5" --family "poisson,ties" --jobs 32 --instances 8e6)
exits 0 slfcheck "${work[@]}" --out whole.json
longest=$(jq '.run.seconds * 1000 / 15 | floor' whole.json)
RANDOM=1
for kill in {1..20}; do
    slfcheck "${work[@]}" --out killed.json --resume >/dev/null &
    sleep "$((RANDOM % longest + 10))e-3"
    kill -KILL $!
    exits 137 wait $!
    [[ ! -e killed.json ]] || fail "kill $kill left a report"
done
echo "After 20 kills the checkpoint covers $(jq -c .ranges killed.json.checkpoint)"
exits 0 slfcheck "${work[@]}" --out killed.json --resume
same_outside_run whole.json killed.json

for jobs in 32 3e7; do
    for signal in INT TERM; do
        slfcheck sweep --jobs $jobs --load 1.2 --seconds 100 --out stopped.json >/dev/null 2>&1 &
        sleep 2
        before=${EPOCHREALTIME/[.,]/}
        kill -$signal $!
        exits 130 wait $!
        took=$(((${EPOCHREALTIME/[.,]/} - before) / 1000))
        echo "SIG$signal stops a sweep of $jobs jobs an instance in $took ms"
        ((took < 1000)) || fail "that is over a second"
        json .checkpoint stopped.json.checkpoint
    done
done

for instances in 1e6 1e8; do
    /usr/bin/time -o "memory-$instances" -f %M slfcheck sweep --jobs 8 --instances $instances >/dev/null
    echo "$instances instances: $(<"memory-$instances") kB"
done
(($(<memory-1e8) * 10 <= $(<memory-1e6) * 11)) || fail "memory grows with --instances"

# A disk that is really full, in a mount namespace of its own.
((EUID == 0)) || skip "a full disk needs root"
mkdir disk
# shellcheck disable=SC2016 # expanded by the inner shell
unshare --mount bash -ec '
    mount -t tmpfs -o size=256k none disk
    slfcheck sweep --instances 100 --out disk/report.json >/dev/null
    cp disk/report.json earlier.json
    cat /dev/zero >disk/filler 2>/dev/null || true
    status=0
    slfcheck sweep --seconds 1 --out disk/report.json >/dev/null || status=$?
    ((status == 2)) && cmp disk/report.json earlier.json' || fail "a full disk went unnoticed, or did damage"
echo "A full disk gives status 2, and the earlier report stands"
