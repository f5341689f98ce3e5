(** * The formula, on named policies *)

From Coq Require Import Reals Lra Lia Psatz List Permutation.
From Slfcheck Require Import Sums Model Formula.
Import ListNotations.
Open Scope R_scope.

(** ** SLF, and scaled:C for C <= 1

    A job is rising while unknown, and falling once known. At eps = 1 it is known at once, so [1 / 0] does no harm. *)
Definition scaled_ranks (C eps : R) : profile := {|
  size := 1;
  turn := 1 - eps;
  rising_height := fun e => C * (eps / (1 - eps) * e);
  falling_height := fun e => 1 - e
|}.

(** SLF's rank of an unknown job is eps times a lower bound on its size. *)
Lemma slf_estimate eps e : 0 < eps <= 1 -> 0 <= e <= 1 - eps ->
  exists least, 0 <= least <= 1 /\ e = (1 - eps) * least /\ eps / (1 - eps) * e = eps * least.
Proof.
  intros eps_range unknown.
  destruct (Req_dec eps 1) as [one | less].
  - assert (e = 0) as -> by nra.
    exists 0; lra.
  - exists (e / (1 - eps)).
    assert (e = (1 - eps) * (e / (1 - eps))) by (field; lra).
    repeat split; nra.
Qed.

Lemma scaled_passes C eps : 0 < C <= 1 -> 0 < eps <= 1 ->
  passes_tests 1 1 ((1 - eps) / (C * eps)) 1 (scaled_ranks C eps).
Proof.
  intros C_range eps_range.
  constructor; simpl; try (intros; lra).
  - (* fits_rising *)
    intros e unknown.
    destruct (slf_estimate eps e eps_range unknown) as (least & range & work & ->).
    assert (0 <= eps * least) by nra.
    nra.
  - (* rises *)
    intros e e' e_ge_0 unknown.
    destruct (Req_dec eps 1) as [one | less].
    + replace e' with e by nra; lra.
    + assert (0 < eps / (1 - eps)) by (apply Rdiv_lt_0_compat; lra).
      apply Rmult_le_compat_l; nra.
  - (* rises_enough *)
    intros e unknown.
    destruct (slf_estimate eps e eps_range unknown) as (least & range & work & ->).
    right; rewrite work; field; lra.
Qed.

(** For any whole k that is at least 1 + (1 - eps) / (C eps), such as its ceiling. *)
Theorem scaled_bound C eps (k : nat) : 0 < C <= 1 -> 0 < eps <= 1 -> 1 + (1 - eps) / (C * eps) <= INR k ->
  competitive 1 (INR k) (job_of 1 (eq (scaled_ranks C eps))).
Proof.
  intros C_range eps_range k_large.
  assert (0 < / (C * eps)) by (apply Rinv_0_lt_compat; nra).
  apply (formula_bound 1 1 ((1 - eps) / (C * eps)) 1 (INR k) 1); simpl; try nra.
  intros ranks <-.
  split; [now apply scaled_passes |].
  constructor; [lra |].
  split; [simpl; lra |].
  exists k, 1%nat; simpl; lra.
Qed.

(** For any whole k that is at least 1 / eps. *)
Corollary slf_bound eps (k : nat) : 0 < eps <= 1 -> 1 / eps <= INR k ->
  competitive 1 (INR k) (job_of 1 (eq (scaled_ranks 1 eps))).
Proof.
  intros eps_range k_large.
  apply scaled_bound; try lra.
  now replace (1 + (1 - eps) / (1 * eps)) with (1 / eps) by (field; lra).
Qed.

(** ** SETF on a faster machine

    A job never falls, so its falling ranks are not used. *)
Definition setf_ranks : profile := {| size := 1; turn := 1; rising_height := fun e => e; falling_height := fun _ => 0 |}.

Theorem setf_bound speed : 1 < speed -> competitive speed (speed / (speed - 1)) (job_of (speed - 1) (eq setf_ranks)).
Proof.
  intros faster.
  replace (speed / (speed - 1)) with (1 + 1 / (speed - 1)) by (field; lra).
  assert (0 < 1 / (speed - 1)) by (apply Rdiv_lt_0_compat; lra).
  apply (formula_bound speed (speed - 1) 1 0 _ 1); simpl; try lra.
  intros ranks <-.
  split; constructor; simpl; intros; nra.
Qed.

(** ** The model is not empty

    At eps = 1/2 two jobs of size 2 arrive together. SLF shares the machine until time 2, when it has two jobs and OPT has
    one, so the bound on counts is met. It completes them at times 3 and 4, and OPT does at 2 and 4. *)

Section Example.

Let slf := job_of 1 (eq (scaled_ranks 1 (1/2))).
Let p := of_size 1 2 (scaled_ranks 1 (1/2)).
Let until_2 := [OptCompletion; Passes 2; Arrival; Arrival].

Example slf_bound_is_met : run 1 slf until_2 [Job p Rising 1; Job p Rising 1] [2].
Proof.
  assert (allowed : slf p) by (exists 2, (scaled_ranks 1 (1/2)); repeat split; lra).
  assert (at_0 : run 1 slf [Arrival; Arrival] [Job p Rising 0; Job p Rising 0] [size p; size p]).
  { eauto using Start, Next, Arrive. }
  eapply Next; [| apply OptCompletes].
  eapply Next; [exact at_0 |].
  apply (ServeRising _ _ _ _ _ _ 1).
  - repeat apply Forall_cons; auto; unfold remaining; simpl; lra.
  - split; [repeat apply Forall2_cons; auto |]; simpl; lra.
  - repeat apply Forall2_cons; auto; apply Rises; simpl; lra.
  - simpl; lra.
Qed.

(** The first job of the list becomes known, and runs alone to its end, while OPT does as much on its one job. *)
Lemma finishes_first past rest r r' : rest = [] \/ rest = [Job p Rising 1] -> 0 <= r' -> r = r' + 1 ->
  run 1 slf past (Job p Rising 1 :: rest) [r] -> run 1 slf (AlgCompletion :: Passes 1 :: Passes 0 :: past) rest [r'].
Proof.
  intros waiting r_ge_0 work so_far.
  replace (Job p Rising 1 :: rest) with (Job p Rising (turn p) :: rest) in so_far by (do 2 f_equal; simpl; lra).
  eapply Next; [| apply (AlgCompletes _ _ (Job p Falling 2)); unfold remaining; simpl; lra].
  eapply Next; [eapply Next; [exact so_far | apply Turn; simpl; lra] |].
  apply ServeFalling; try (simpl; lra).
  - destruct waiting as [-> | ->]; repeat apply Forall_cons; auto; unfold remaining; simpl; lra.
  - split; [repeat apply Forall2_cons; auto |]; simpl; lra.
  - destruct waiting as [-> | ->]; [contradiction |].
    intros j [<- | []]; unfold height; simpl; lra.
Qed.

Example a_whole_run : exists past, run 1 slf past [] [] /\ alg_flow past = 7 /\ opt_flow past = 6.
Proof.
  eexists; split.
  - eapply Next; [| apply OptCompletes].
    eapply (finishes_first _ [] 1 0); [auto | lra | lra |].
    eapply (finishes_first _ [Job p Rising 1] 2 1); [auto | lra | lra |].
    exact slf_bound_is_met.
  - unfold alg_flow, opt_flow, until_2; simpl; unfold clock; simpl; lra.
Qed.

End Example.
