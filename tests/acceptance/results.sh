#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

for report in "$ROOT"/results/*.json; do slfcheck replay "$report"; done
