#!/usr/bin/env bash
# Ten minutes of fuzzing on each parser, or SLFCHECK_FUZZ_SECONDS, finds nothing. Needs the build of .ci/run.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"
export SLFCHECK_BUILD=$ROOT/build-sanitize
[[ -x $SLFCHECK_BUILD/parse_table ]] || skip "no fuzz targets in build-sanitize; run .ci/run first"

basename -s .c "$ROOT"/tests/parsers/parse_*.c |
    xargs -t -P "${SLFCHECK_FUZZ_WORKERS:-$(nproc)}" -I TARGET \
        bash "$ROOT/tests/parsers/fuzz.sh" TARGET -max_total_time="${SLFCHECK_FUZZ_SECONDS:-600}"
