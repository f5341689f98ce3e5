#!/usr/bin/env bash
# scripts/check-proof accepts a whole proof, and refuses each way of leaving a hole in one.
# shellcheck source=tests/lib.sh
source "$(dirname "$0")/../lib.sh"

# checks STATUS TEXT
checks() {
    mkdir -p proof
    printf '%s\n' "$2" >proof/Small.v
    exits "$1" "$ROOT/scripts/check-proof" proof
}

# refuses NAME TEXT
refuses() {
    checks 1 "$2"
    grep -q "$1" err || fail "the refusal does not name $1: $(cat err)"
}

checks 0 'Lemma whole : 1 = 1. Proof. reflexivity. Qed.'
checks 1 'Lemma wrong : 1 = 2. Proof. reflexivity. Qed.'
refuses hole 'Lemma hole : 1 = 2. Proof. Admitted.'
refuses hole 'Section Part. Variable n : nat. Example hole : n = 2. Proof. admit. Admitted. End Part.'
refuses hole 'Module Part. Theorem hole : 1 = 2. Proof. Admitted. End Part.'
refuses hole 'Class C := { f : False }. #[export] Instance hole : C. Admitted.'
refuses hole 'Context (hole : False).'
refuses bad 'Unset Positivity Checking. Inductive bad := B : (bad -> False) -> bad.'
refuses unused 'Axiom unused : False.'
refuses classic 'Require Import Classical. Lemma either P : P \/ ~ P. Proof. apply classic. Qed.'
refuses endless 'Unset Guard Checking. Fixpoint endless (n : nat) : False := endless n.'
echo "scripts/check-proof refused each hole."
