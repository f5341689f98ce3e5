(** * The formula for K

    Tests on the ranks of a job of size 1 give the hypotheses for jobs of every size. *)

From Coq Require Import Reals Lra Lia Psatz List Permutation.
From Slfcheck Require Import Sums Model Bound Flow.
Import ListNotations.
Open Scope R_scope.

(** The profile [ranks] has ranks in place of heights. [most] is at least the greatest of e / rank while the rank
    is not falling, and [steepness] is at most the least steepness with which it falls. The quotients of README.md
    are written as products, so that a rank of 0 needs no case of its own. *)
Record passes_tests (speed theta most steepness : R) (ranks : profile) : Prop := {
  unit_size : size ranks = 1;
  turns_in_range : 0 <= turn ranks <= 1;
  fits_rising : forall e, 0 <= e <= turn ranks ->
    0 <= rising_height ranks e /\ theta * rising_height ranks e <= speed - e;
  fits_falling : turn ranks < 1 -> forall e, turn ranks <= e <= 1 ->
    0 <= falling_height ranks e /\ theta * falling_height ranks e <= speed - e;
  rises : forall e e', 0 <= e -> e <= e' <= turn ranks -> rising_height ranks e <= rising_height ranks e';
  rises_enough : forall e, 0 <= e <= turn ranks -> e <= most * rising_height ranks e;
  falls : turn ranks < 1 -> forall e e', turn ranks <= e -> e <= e' <= 1 ->
    falling_height ranks e' <= falling_height ranks e - steepness * (e' - e)
}.

(** K is at least K0. If the job falls, K is also a fraction whose denominator is at most theta times the steepness.
    The formula takes the least such K, and the proof any. *)
Record follows_formula (theta most steepness K : R) (b : nat) (ranks : profile) : Prop := {
  at_least_K0 : 1 + most / theta <= K;
  small_denominator : turn ranks < 1 ->
    INR b <= theta * steepness /\ exists num den : nat, 1 <= INR den <= INR b /\ K * INR den = INR num
}.

(** The job of size [p]. A rank grows in proportion to the job, and a height is theta times a rank. *)
Definition of_size (theta p : R) (ranks : profile) : profile := {|
  size := p;
  turn := p * turn ranks;
  rising_height := fun e => theta * (p * rising_height ranks (e / p));
  falling_height := fun e => theta * (p * falling_height ranks (e / p))
|}.

(** The jobs of a policy. It has one [shape] of ranks for each prediction that is allowed. *)
Definition job_of (theta : R) (shape : profile -> Prop) (job : profile) : Prop :=
  exists p ranks, 0 < p /\ shape ranks /\ job = of_size theta p ranks.

Lemma as_share p e : 0 < p -> exists x, e = p * x /\ e / p = x.
Proof.
  intros p_gt_0.
  exists (e / p); split; [field; lra | reflexivity].
Qed.

Lemma tests_give_hypotheses speed theta most steepness K b ranks p : 0 < theta -> 0 < p ->
  passes_tests speed theta most steepness ranks -> follows_formula theta most steepness K b ranks ->
  hypotheses speed K (INR b) (of_size theta p ranks).
Proof.
  intros theta_gt_0 p_gt_0 [_ range fits_rising fits_falling rises rises_enough falls] [K0 denominator].
  assert (scale : 0 < theta * p) by nra.
  assert (turns : p * turn ranks < p -> turn ranks < 1) by nra.
  constructor; simpl.
  - (* turn_in_range *) nra.
  - (* H1_rising *)
    intros e within.
    destruct (as_share p e p_gt_0) as (x & -> & ->).
    destruct (fits_rising x); nra.
  - (* H1_falling *)
    intros does_fall%turns e within.
    destruct (as_share p e p_gt_0) as (x & -> & ->).
    destruct (fits_falling does_fall x); nra.
  - (* H2_monotone *)
    intros e e' e_ge_0 within.
    destruct (as_share p e p_gt_0) as (x & -> & ->).
    destruct (as_share p e' p_gt_0) as (x' & -> & ->).
    assert (rising_height ranks x <= rising_height ranks x') by (apply rises; nra).
    nra.
  - (* H2_work *)
    intros e within.
    destruct (as_share p e p_gt_0) as (x & -> & ->).
    assert (share : 0 <= x <= turn ranks) by nra.
    destruct (fits_rising x share) as [rank_ge_0 _].
    pose proof (rises_enough x share).
    assert (most = most / theta * theta) by (field; lra).
    assert (most <= (K - 1) * theta) by nra.
    assert (x <= (K - 1) * theta * rising_height ranks x) by nra.
    nra.
  - (* H3 *)
    intros does_fall%turns e e' after within.
    destruct (as_share p e p_gt_0) as (x & -> & ->).
    destruct (as_share p e' p_gt_0) as (x' & -> & ->).
    destruct (denominator does_fall) as [steep _].
    assert (x <= x') by nra.
    assert (falling_height ranks x' <= falling_height ranks x - steepness * (x' - x)) by (apply falls; nra).
    assert (INR b * (x' - x) <= theta * steepness * (x' - x)) by nra.
    assert (theta * falling_height ranks x' <= theta * falling_height ranks x - INR b * (x' - x)) by nra.
    nra.
  - (* H4 *)
    intros does_fall%turns.
    now apply denominator.
Qed.

(** Both bounds, for all runs on such jobs. *)
Definition competitive (speed K : R) (allowed : profile -> Prop) : Prop :=
  (forall past alg opt, run speed allowed past alg opt -> unfinished alg -> count alg <= K * count opt) /\
  (forall past, run speed allowed past [] [] -> alg_flow past <= K * opt_flow past).

Theorem formula_bound speed theta most steepness K (b : nat) (shape : profile -> Prop) :
  1 <= speed -> 0 < theta -> 1 <= K -> 1 <= INR b ->
  (forall ranks, shape ranks ->
     passes_tests speed theta most steepness ranks /\ follows_formula theta most steepness K b ranks) ->
  competitive speed K (job_of theta shape).
Proof.
  intros speed_ge_1 theta_gt_0 K_ge_1 b_ge_1 tested.
  assert (all_jobs : forall job, job_of theta shape job -> hypotheses speed K (INR b) job).
  { intros job (p & ranks & p_gt_0 & [tests formula]%tested & ->).
    now apply (tests_give_hypotheses speed theta most steepness). }
  split.
  - now apply (local_bound speed K (INR b)).
  - now apply (flow_bound speed K (INR b)).
Qed.
