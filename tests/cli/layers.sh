#!/usr/bin/env bash
# Includes point one way and make no circle, no type's name has two meanings, and only the program prints.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"
cd "$ROOT"

library=(command draw report fuzz verify opt input sim base referee)
above=cli
for layer in "${library[@]}"; do
    ! grep -rE "#include \"($above)/" "$layer" || fail "$layer includes a layer above it"
    ! grep -rE --exclude-dir=targets --exclude=main.c '\b(stdout|stderr)\b|\b(printf|puts|exit|signal|sigaction)\(' "$layer" ||
        fail "$layer prints, exits or handles a signal"
    above+="|$layer"
done
! grep -r '#include "' cli include | grep -vE '"(cli|include)/' || fail "the program goes behind slfcheck.h"
! grep -rhE '#include *("|<.*slfcheck)' referee | grep -v '"referee/' || fail "the referee includes what is not in its folder"

# A header and its source count as one.
grep -rE '^#include "' "${library[@]}" cli | sed -E 's/\.[ch]:#include "(.*)\.h".*/ \1/' | tsort >/dev/null ||
    fail "files include each other in a circle"

twice=$(grep -rE '^(\} [a-z_, ]+|typedef [^{]*);' "${library[@]}" cli |
    sed -E 's/^([^:]*)\.[ch]:.*[ *]([a-z_]+)(\(.*)?;.*/\2 \1/' | sort -u | cut -d ' ' -f 1 | uniq -d)
[[ -z $twice ]] || fail "two types share each of these names: $twice"
