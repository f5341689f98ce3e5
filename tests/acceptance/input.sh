#!/usr/bin/env bash
# Reading is linear: ten times the rows take at most 12 times the time and memory.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

# rows SHAPE COUNT: a load of about 0.9.
rows() {
    awk -v shape="$1" -v count="$2" 'BEGIN {
        srand(1)
        if (shape != "json") print "release,size"
        for (i = 0; i < count; i++) {
            time += int(rand() * 2222); size = 1 + int(rand() * 2000)
            if (shape == "integers") printf "%.0f,%d\n", time, size
            if (shape == "decimals") printf "%.3f,%.3f\n", time / 1000, size / 1000
            if (shape == "shuffled") printf "%.0f,%d\n", int(rand() * 1111 * count), size
            if (shape == "json") printf "{\"release\": %.0f, \"size\": %d}\n", time, size
            if (shape == "dates") printf "2024-01-%02dT%02d:%02d:%02d.%03d,%.3f\n", 1 + int(time / 864e5),
                int(time / 36e5) % 24, int(time / 6e4) % 60, int(time / 1000) % 60, time % 1000, size / 1000
        }
    }'
}

# cost STATUS FILE: the least CPU seconds of three runs, and the peak memory in kB.
cost() {
    local TIMEFORMAT='%3U %3S'
    for _ in 1 2 3; do
        { time exits "$1" command time -o memory -f %M slfcheck check "$2" --eps 1/2; } 2>&1
    done | awk -v ORS=' ' 'NR == 1 || $1 + $2 < least { least = $1 + $2 } END { print NR == 3 ? least : "failed" }'
    tail -n 1 memory
}

short=()
for case in integers:1000000 decimals:1000000 shuffled:500000 dates:100000 json:100000; do
    shape=${case%:*} count=${case#*:}
    rows "$shape" "$count" >small
    rows "$shape" $((10 * count)) >large
    figures="$(cost 0 small) $(cost 0 large)"
    # A bad last row stops the run when all else has been read.
    echo x,y >>large
    figures+=" $(cost 2 large)"
    awk -v shape="$shape" -v count="$count" '{
        printf "%-9s %8d rows: check %.2f s, %d MB; reading alone %.2f s, %d MB; against a tenth of the rows %.1f x time, %.1f x memory\n",
            shape, 10 * count, $3, $4 / 1000, $5, $6 / 1000, $3 / $1, $4 / $2
        exit !(NF == 6 && !/failed/ && $3 <= 12 * $1 && $4 <= 12 * $2)
    }' <<<"$figures" || short+=("$shape")
done
((${#short[@]} == 0)) || fail "more than 12 times: ${short[*]}"
