#!/usr/bin/env bash
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

SLFCHECK=$BUILD/slfcheck "$ROOT/scripts/slurm-trial"
