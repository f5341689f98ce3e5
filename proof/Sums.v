(** * Sums over lists *)

From Coq Require Import Reals Lra Lia Psatz List Permutation.
Import ListNotations.
Open Scope R_scope.

Fixpoint sum {A} (f : A -> R) (items : list A) : R :=
  match items with
  | [] => 0
  | item :: rest => f item + sum f rest
  end.

Definition count {A} (items : list A) : R := INR (length items).

Lemma count_cons {A} (item : A) rest : count (item :: rest) = count rest + 1.
Proof. apply S_INR. Qed.

Lemma sum_constant {A} c (items : list A) : sum (fun _ => c) items = count items * c.
Proof.
  induction items as [| item rest IH].
  - unfold count; simpl; lra.
  - rewrite count_cons; simpl; lra.
Qed.

Lemma sum_le {A} (f g : A -> R) items : (forall x, In x items -> f x <= g x) -> sum f items <= sum g items.
Proof.
  rewrite <- Forall_forall.
  induction 1; simpl; lra.
Qed.

Lemma sum_permutation {A} (f : A -> R) items items' : Permutation items items' -> sum f items = sum f items'.
Proof. induction 1; simpl; lra. Qed.

(** Split on every minimum and maximum in sight, then finish by linear arithmetic. *)
Ltac by_cases := unfold Rmin, Rmax in *; repeat destruct Rle_dec; lra.
