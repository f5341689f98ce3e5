#!/usr/bin/env bash
# The installed tree, and that its man page and completion know every command and option.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

exits 0 env DESTDIR="$PWD/root" cmake --install "$BUILD" --prefix /usr
exits 0 root/usr/bin/slfcheck --version
[[ -f root/usr/share/doc/slfcheck/docs/schema/check.schema.json ]] || fail "the manual is not installed"
zcat root/usr/share/man/man1/slfcheck.1.gz >man.roff
# shellcheck source=packaging/completion.bash
source root/usr/share/bash-completion/completions/slfcheck

# offers WORD...: what the last word completes to.
offers() {
    COMP_WORDS=(slfcheck "$@") COMP_CWORD=$#
    _slfcheck slfcheck "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    printf '%s\n' "${COMPREPLY[@]}"
}

mapfile -t commands < <(offers "" | grep -v '^-')
[[ " ${commands[*]} " == " check"*" report "* ]] || fail "the commands are ${commands[*]}"
for command in "${commands[@]}"; do
    slfcheck "$command" --help | grep -oE '^  --[a-z-]+' | tr -d ' ' >options
    diff options <(offers "$command" --) || fail "completion lacks options of $command"
    diff <(grep -vx -- --help options) <(sed -n "/^.SS $command\$/,/^.EE/p" man.roff | tr -d '\134' |
        sed -n 's/^fB\(--[a-z-]*\)fI.*/\1/p') || fail "the man page lacks options of $command"
done

touch 'my jobs.csv'
[[ $(offers check my) == 'my jobs.csv' ]] || fail "no file for an operand"
[[ $(offers check --json my) == 'my jobs.csv' ]] || fail "no file after a flag"
[[ $(offers check --out = my) == 'my jobs.csv' ]] || fail "no file for --out="
[[ -z $(offers check --eps my) ]] || fail "a file is offered for a number"

if command -v groff >/dev/null; then
    exits 0 groff -man -Tutf8 -ww man.roff
    [[ ! -s err ]] || fail "groff warns: $(cat err)"
fi
