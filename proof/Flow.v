(** * From counts to flow time *)

From Coq Require Import Reals Lra Lia Psatz List Permutation.
From Slfcheck Require Import Sums Model Bound.
Import ListNotations.
Open Scope R_scope.

Lemma same_count {A B} (related : A -> B -> Prop) items items' : Forall2 related items items' -> count items' = count items.
Proof.
  induction 1; [reflexivity |].
  rewrite !count_cons; lra.
Qed.

Lemma time_goes_forward time opt opt' : opt_runs time opt opt' -> 0 <= time.
Proof.
  intros [each total].
  assert (sum (fun r => r) opt' <= sum (fun r => r) opt); [| lra].
  clear total.
  induction each; simpl; lra.
Qed.

Section Proof.

Variables speed K b : R.
Hypothesis speed_ge_1 : 1 <= speed.
Hypothesis K_ge_1 : 1 <= K.
Hypothesis b_ge_1 : 1 <= b.
Variable allowed : profile -> Prop.
Hypothesis allowed_meets_hypotheses : forall p, allowed p -> hypotheses speed K b p.

(** Each side is the flow time so far: the jobs that are still active count as if they completed now. *)
Lemma flow_so_far past alg opt : run speed allowed past alg opt ->
  alg_flow past + count alg * clock past <= K * (opt_flow past + count opt * clock past).
Proof.
  unfold alg_flow, opt_flow.
  induction 1 as [| past alg opt latest alg' opt' so_far IH last_step].
  - unfold clock; simpl; lra.
  - pose proof (local_bound speed K b speed_ge_1 K_ge_1 b_ge_1 allowed allowed_meets_hypotheses _ _ _ so_far) as bound.
    change (clock (latest :: past)) with (duration latest + clock past).
    destruct last_step as
      [alg opt alg' opt' same_alg same_opt | | | | opt opt' time runs | | alg opt alg' opt' m time active runs moves
      | p e e' alg opt opt' time active runs]; cbn [times same_kind duration].
    + (* Reorder *)
      unfold count in *.
      rewrite <- (Permutation_length same_alg), <- (Permutation_length same_opt); lra.
    + (* Arrive *) rewrite !count_cons; lra.
    + (* AlgCompletes *) rewrite count_cons in IH; lra.
    + (* OptCompletes *) rewrite count_cons in IH; lra.
    + (* Idle *)
      specialize (bound (Forall_nil _)).
      pose proof (time_goes_forward _ _ _ runs).
      rewrite (same_count _ _ _ (proj1 runs)); nra.
    + (* Turn *) rewrite count_cons in *; lra.
    + (* ServeRising *)
      specialize (bound active).
      pose proof (time_goes_forward _ _ _ runs).
      rewrite (same_count _ _ _ moves), (same_count _ _ _ (proj1 runs)); nra.
    + (* ServeFalling *)
      specialize (bound active).
      pose proof (time_goes_forward _ _ _ runs).
      rewrite (same_count _ _ _ (proj1 runs)).
      rewrite count_cons in *; nra.
Qed.

Theorem flow_bound past : run speed allowed past [] [] -> alg_flow past <= K * opt_flow past.
Proof.
  intros whole%flow_so_far.
  unfold count in whole; simpl in whole; lra.
Qed.

End Proof.
