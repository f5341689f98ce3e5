# shellcheck shell=bash
# Sourced by each command-line test, which then runs in an empty folder of its own.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${SLFCHECK_BUILD:-$ROOT/build}
export ROOT BUILD PATH=$BUILD:$PATH
# A sanitizer's default status is 1, which would read as `violated`. Before LLVM 17, its leak check can crash
# on the thread-local storage of a shared library, as GLPK has, unless that interception is off.
export ASAN_OPTIONS=exitcode=99:intercept_tls_get_addr=0 UBSAN_OPTIONS=exitcode=99
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
cd "$SCRATCH"

fail() {
    echo "FAILED at line ${BASH_LINENO[-2]}: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

# exits STATUS COMMAND...: keeps what the command prints in the files `out` and `err`.
exits() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [[ $status == "$expected" ]] || fail "$* exited with $status, not $expected: $(head -c 2000 err out)"
}

# says TEXT...: the last command printed each text.
says() {
    local text
    for text; do
        grep -qF -- "$text" out err || fail "no \"$text\" in: $(head -c 2000 out err)"
    done
}

# json FILTER [FILE]: the jq filter is true of the file, by default of the last command's output.
json() {
    [[ $(jq "$1" "${2:-out}") == true ]] || fail "not true: $1, of $(head -c 2000 "${2:-out}")"
}

# has EXPECTED [FILE]: the JSON has each key of EXPECTED, at any depth, with an equal value.
has() {
    json "def holds(\$e): if (\$e | type) == \"object\"
              then . as \$a | all(\$e | keys[]; . as \$k | \$a[\$k] | holds(\$e[\$k]))
              elif (\$e | type) == \"array\"
              then . as \$a | length == (\$e | length) and all(\$e | keys[]; . as \$k | \$a[\$k] | holds(\$e[\$k]))
              else . == \$e end;
          holds($1)" "${2:-out}"
}

# same_outside_run REPORT REPORT
same_outside_run() {
    json 'has("verdict")' "$1"
    diff <(jq -S 'del(.run)' "$1") <(jq -S 'del(.run)' "$2") >&2 || fail "$1 and $2 differ outside run"
}

# conforms KIND FILE...: each report fits docs/schema/KIND.schema.json.
conforms() {
    local kind=$1 file arguments=()
    shift
    for file; do arguments+=(--instance "$file"); done
    /usr/bin/python3 -m jsonschema --base-uri "file://$ROOT/docs/schema/" "${arguments[@]}" \
        "$ROOT/docs/schema/$kind.schema.json" || fail "$* does not fit the schema of $kind"
}
