(** * The bound on counts

    The proof of README.md, in the same order and with the same names. *)

From Coq Require Import Reals Lra Lia Psatz List Permutation.
From Slfcheck Require Import Sums Model.
Import ListNotations.
Open Scope R_scope.

(** ** The invariant *)

Section Proof.

Variables speed K b : R.
Hypothesis speed_ge_1 : 1 <= speed.
Hypothesis K_ge_1 : 1 <= K.
Hypothesis b_ge_1 : 1 <= b.

Definition weight (L : R) (j : job) : R :=
  if Rle_dec (height j) L then
    match stage j with
    | Falling => height j
    | Rising => Rmin (speed * size j) (K * L) - elapsed j
    end
  else L.

Definition W (L : R) (alg : list job) : R := sum (weight L) alg.
Definition G (L : R) (opt : list R) : R := sum (fun r => Rmin (speed * r) (K * L)) opt.
Definition invariant (alg : list job) (opt : list R) : Prop := forall L, 0 < L -> W L alg <= G L opt.

(** The job meets the hypotheses, and its elapsed work lies in its phase. *)
Definition valid (j : job) : Prop :=
  hypotheses speed K b j /\
  match stage j with
  | Rising => 0 <= elapsed j <= turn j
  | Falling => turn j < size j /\ turn j <= elapsed j <= size j
  end.

Definition nonnegative (opt : list R) : Prop := Forall (fun r => 0 <= r) opt.

(** *** Fact 1 *)

Lemma height_bounds j : valid j -> 0 <= height j <= speed * size j - elapsed j.
Proof.
  destruct j as [p [|] e]; intros [hyp range]; unfold height; simpl in *.
  - pose proof (H1_rising _ _ _ _ hyp e range).
    lra.
  - destruct range as [falls range].
    pose proof (H1_falling _ _ _ _ hyp falls e range).
    lra.
Qed.

Lemma rising_weight L j : valid j -> stage j = Rising -> Rmin L (speed * size j - elapsed j) <= weight L j.
Proof.
  destruct j as [p s e]; intros [hyp range] rising; simpl in *; subst s.
  unfold weight, height; simpl.
  destruct (Rle_dec (rising_height p e) L) as [below | above].
  - pose proof (H2_work _ _ _ _ hyp e range) as work.
    assert (L <= K * L - e) by nra.
    by_cases.
  - apply Rmin_l.
Qed.

Lemma falling_weight L p e : weight L (Job p Falling e) = Rmin L (falling_height p e).
Proof.
  unfold weight, height; simpl.
  by_cases.
Qed.

Lemma weight_ge_height L j : valid j -> Rmin L (height j) <= weight L j.
Proof.
  intros ok.
  pose proof (height_bounds j ok) as bounds.
  destruct j as [p [|] e].
  - apply Rle_trans with (2 := rising_weight L _ ok eq_refl).
    by_cases.
  - rewrite falling_weight.
    apply Rle_refl.
Qed.

Lemma weight_ge_remaining L j : valid j -> Rmin L (remaining j) <= weight L j.
Proof.
  intros ok.
  pose proof ok as [hyp range].
  destruct j as [p [|] e]; unfold remaining; simpl in hyp, range.
  - apply Rle_trans with (2 := rising_weight L _ ok eq_refl); simpl.
    pose proof (turn_in_range _ _ _ _ hyp).
    assert (size p <= speed * size p) by nra.
    by_cases.
  - rewrite falling_weight; simpl.
    destruct range as [falls range].
    assert (drop : falling_height p (size p) <= falling_height p e - b * (size p - e)) by (apply (H3 _ _ _ _ hyp); lra).
    assert (last : 0 <= falling_height p (size p)) by (apply (H1_falling _ _ _ _ hyp); lra).
    assert (size p - e <= falling_height p e) by nra.
    by_cases.
Qed.

(** When no height is below [m], each job weighs at least [m] at level [m], and [L] at any lower level [L]. *)
Lemma W_at_least_height m alg : Forall valid alg -> (forall j, In j alg -> m <= height j) -> count alg * m <= W m alg.
Proof.
  intros ok high.
  rewrite Forall_forall in ok.
  rewrite <- sum_constant.
  apply sum_le; intros j member.
  rewrite <- (Rmin_left m (height j)) at 1 by auto.
  apply weight_ge_height; auto.
Qed.

Lemma W_below_least_height L m alg : L < m -> (forall j, In j alg -> m <= height j) -> W L alg <= count alg * L.
Proof.
  intros lower high.
  rewrite <- sum_constant.
  apply sum_le; intros j member.
  specialize (high j member).
  unfold weight.
  by_cases.
Qed.

(** *** Fact 2 *)

Lemma G_drops_slowly L time opt opt' : opt_runs time opt opt' -> G L opt - speed * time <= G L opt'.
Proof.
  intros [each total].
  assert (G L opt - G L opt' <= speed * (sum (fun r => r) opt - sum (fun r => r) opt')); [| nra].
  clear total.
  induction each as [| r r' opt opt' served _ IH]; unfold G in *; simpl.
  - lra.
  - assert (speed * r' <= speed * r) by nra.
    by_cases.
Qed.

(** *** Fact 3 *)

(** [a] counts the jobs that are capped at level [L], and [c] is what the others contribute. *)
Lemma G_split L m opt : nonnegative opt ->
  exists (a : nat) (c : R), 0 <= c /\ G L opt = K * INR a * L + c /\ G m opt <= K * INR a * m + c.
Proof.
  induction 1 as [| r opt positive _ (a & c & c_ge_0 & at_L & at_m)]; unfold G in *; cbn [sum].
  - exists 0%nat, 0; simpl; lra.
  - destruct (Rle_dec (K * L) (speed * r)) as [capped | small].
    + exists (S a), c.
      rewrite S_INR.
      by_cases.
    + exists a, (c + speed * r).
      assert (0 <= speed * r) by nra.
      by_cases.
Qed.

Lemma lower_level L m n x opt : nonnegative opt -> 0 < L -> n * m - x <= G m opt ->
  n * L <= G L opt \/ exists a : nat, 0 < n - K * INR a /\ n * L + (n - K * INR a) * (m - L) - x <= G L opt.
Proof.
  intros positive L_gt_0 at_m.
  destruct (G_split L m opt positive) as (a & c & c_ge_0 & exact_L & bound_m).
  destruct (Rle_dec n (K * INR a)) as [enough | short].
  - left; nra.
  - right; exists a; lra.
Qed.

(** The one use of H4. *)
Lemma gap (n a num den : nat) :
  1 <= INR den <= b -> K * INR den = INR num -> 0 < INR n - K * INR a -> 1 <= b * (INR n - K * INR a).
Proof.
  intros small fraction positive.
  assert (scaled : INR den * (INR n - K * INR a) = INR (n * den) - INR (num * a)).
  { rewrite !mult_INR, <- fraction; ring. }
  assert (whole : (num * a < n * den)%nat) by (apply INR_lt; nra).
  apply le_INR in whole.
  rewrite S_INR in whole.
  nra.
Qed.

(** ** Every step keeps it *)

Lemma arrival_keeps p alg opt :
  valid (Job p Rising 0) -> invariant alg opt -> invariant (Job p Rising 0 :: alg) (size p :: opt).
Proof.
  intros ok before L L_gt_0.
  specialize (before L L_gt_0).
  assert (weight L (Job p Rising 0) <= Rmin (speed * size p) (K * L)).
  { pose proof (height_bounds _ ok) as bounds.
    assert (L <= K * L) by nra.
    unfold weight; simpl in *.
    by_cases. }
  unfold W, G in *; simpl; lra.
Qed.

Lemma alg_completion_keeps j alg opt : valid j -> invariant (j :: alg) opt -> invariant alg opt.
Proof.
  intros ok before L L_gt_0.
  specialize (before L L_gt_0).
  pose proof (height_bounds j ok).
  pose proof (weight_ge_height L j ok).
  unfold W in *; simpl in before.
  by_cases.
Qed.

Lemma opt_completion_keeps alg opt : invariant alg (0 :: opt) -> invariant alg opt.
Proof.
  intros before L L_gt_0.
  specialize (before L L_gt_0).
  unfold G in *; simpl in before.
  pose proof (Rmin_l (speed * 0) (K * L)).
  lra.
Qed.

Lemma idling_keeps opt : nonnegative opt -> invariant [] opt.
Proof.
  intros positive L L_gt_0; unfold W, G; simpl.
  induction positive as [| r opt r_ge_0 _ IH]; simpl.
  - lra.
  - assert (0 <= Rmin (speed * r) (K * L)) by (apply Rmin_glb; nra).
    lra.
Qed.

Lemma turn_keeps p e alg opt : valid (Job p Rising e) -> valid (Job p Falling e) ->
  invariant (Job p Rising e :: alg) opt -> invariant (Job p Falling e :: alg) opt.
Proof.
  intros ok ok' before L L_gt_0.
  specialize (before L L_gt_0).
  pose proof (rising_weight L _ ok eq_refl) as old_weight.
  pose proof (height_bounds _ ok') as new_height.
  unfold W, height in *; simpl in *.
  rewrite falling_weight.
  by_cases.
Qed.

(** *** Serving rising jobs *)

Lemma rising_keeps_valid m alg alg' : Forall2 (rises_to m) alg alg' -> Forall valid alg -> Forall valid alg'.
Proof.
  induction 1 as [| j j' alg alg' move _ IH]; intros ok; constructor.
  - destruct (Forall_inv ok) as [hyp range].
    destruct move; split; simpl in *; auto; lra.
  - apply IH, (Forall_inv_tail ok).
Qed.

Lemma rising_ends_at_least_height m alg alg' : Forall2 (rises_to m) alg alg' -> forall j, In j alg' -> m <= height j.
Proof.
  intros moves.
  apply Forall_forall.
  induction moves as [| j j' alg alg' move _ IH]; constructor; auto.
  destruct move; unfold height in *; simpl; lra.
Qed.

Lemma rising_lowers_W L m alg alg' : m <= L -> Forall2 (rises_to m) alg alg' -> Forall valid alg ->
  W L alg' = W L alg - (sum elapsed alg' - sum elapsed alg).
Proof.
  intros higher; unfold W.
  induction 1 as [| j j' alg alg' move _ IH]; intros ok; simpl; [lra |].
  rewrite (IH (Forall_inv_tail ok)).
  destruct (Forall_inv ok) as [hyp range].
  destruct move as [j waits | p e e' served reaches]; [lra |]; simpl in hyp, range.
  assert (rising_height p e <= rising_height p e') by (apply (H2_monotone _ _ _ _ hyp); lra).
  unfold weight, height; simpl.
  by_cases.
Qed.

Lemma serving_rising_keeps m time alg alg' opt opt' :
  Forall valid alg -> nonnegative opt' -> opt_runs time opt opt' ->
  Forall2 (rises_to m) alg alg' -> sum elapsed alg' - sum elapsed alg = speed * time ->
  invariant alg opt -> invariant alg' opt'.
Proof.
  intros ok positive runs moves work before.
  assert (high_levels : forall L, 0 < L -> m <= L -> W L alg' <= G L opt').
  { intros L L_gt_0 higher.
    rewrite (rising_lowers_W L m alg alg' higher moves ok).
    pose proof (before L L_gt_0).
    pose proof (G_drops_slowly L _ _ _ runs).
    lra. }
  intros L L_gt_0.
  destruct (Rle_lt_dec m L) as [higher | lower]; [auto |].
  pose proof (rising_ends_at_least_height m alg alg' moves) as least.
  pose proof (W_below_least_height L m alg' lower least) as W_at_L.
  pose proof (W_at_least_height m alg' (rising_keeps_valid m alg alg' moves ok) least) as W_at_m.
  assert (W m alg' <= G m opt') by (apply high_levels; lra).
  assert (G_at_m : count alg' * m - 0 <= G m opt') by lra.
  destruct (lower_level L m _ _ opt' positive L_gt_0 G_at_m) as [enough | (a & short & G_at_L)]; nra.
Qed.

(** *** Serving one falling job *)

Lemma serving_falling_keeps p e e' time alg opt opt' :
  Forall valid (Job p Falling e :: alg) -> nonnegative opt' -> opt_runs time opt opt' ->
  (forall j, In j alg -> falling_height p e <= height j) -> e <= e' <= size p -> e' - e = speed * time ->
  invariant (Job p Falling e :: alg) opt -> invariant (Job p Falling e' :: alg) opt'.
Proof.
  intros ok positive runs least served work before L L_gt_0.
  destruct (Forall_inv ok) as (hyp & falls & range); simpl in hyp, falls, range.
  assert (drop : falling_height p e' <= falling_height p e - b * (e' - e)) by (apply (H3 _ _ _ _ hyp); lra).
  assert (W_cons : forall level x, W level (Job p Falling x :: alg) = Rmin level (falling_height p x) + W level alg).
  { intros; unfold W; simpl; now rewrite falling_weight. }
  rewrite W_cons.
  set (m := falling_height p e) in *.
  set (m' := falling_height p e') in *.
  destruct (Rle_lt_dec m L) as [higher | lower].
  - pose proof (before L L_gt_0) as at_L.
    rewrite W_cons in at_L; fold m in at_L.
    pose proof (G_drops_slowly L _ _ _ runs).
    assert (e' - e <= m - m') by nra.
    by_cases.
  - pose proof (W_below_least_height L m alg lower least) as W_at_L.
    assert (G_at_m : (count alg + 1) * m - (e' - e) <= G m opt').
    { assert (at_m : W m (Job p Falling e :: alg) <= G m opt) by (apply before; lra).
      rewrite W_cons in at_m; fold m in at_m.
      pose proof (W_at_least_height m alg (Forall_inv_tail ok) least).
      pose proof (G_drops_slowly m _ _ _ runs).
      by_cases. }
    destruct (lower_level L m _ _ opt' positive L_gt_0 G_at_m) as [enough | (a & short & G_at_L)]; [by_cases |].
    set (d := count alg + 1 - K * INR a) in *.
    assert (wide : 1 <= b * d).
    { destruct (H4 _ _ _ _ hyp falls) as (num & den & small & fraction).
      unfold d, count in *; rewrite <- S_INR in *.
      now apply (gap _ a num den). }
    (* [loss] is how far G(L) may be below n L. It is at most (L - m') / b. *)
    set (loss := e' - e - d * (m - L)).
    assert (b * loss <= L - m') by (unfold loss; nra).
    assert (loss <= 0 \/ loss <= L - m') as [none | little] by nra; unfold loss in *; by_cases.
Qed.

(** *** All steps together *)

Lemma running_keeps_nonnegative time opt opt' : opt_runs time opt opt' -> nonnegative opt'.
Proof.
  intros [each _].
  induction each; constructor; [lra | assumption].
Qed.

Variable allowed : profile -> Prop.
Hypothesis allowed_meets_hypotheses : forall p, allowed p -> hypotheses speed K b p.

Lemma arrival_is_valid p : allowed p -> valid (Job p Rising 0).
Proof.
  intros hyp%allowed_meets_hypotheses.
  pose proof (turn_in_range _ _ _ _ hyp).
  split; simpl; [assumption | lra].
Qed.

Lemma turn_is_valid p : valid (Job p Rising (turn p)) -> turn p < size p -> valid (Job p Falling (turn p)).
Proof.
  intros [hyp _] falls.
  split; simpl; [assumption | lra].
Qed.

Lemma step_keeps_valid alg opt latest alg' opt' :
  step speed allowed alg opt latest alg' opt' -> Forall valid alg -> Forall valid alg'.
Proof.
  destruct 1; intros ok; auto.
  - (* Reorder *) eapply Permutation_Forall; eassumption.
  - (* Arrive *) constructor; auto using arrival_is_valid.
  - (* AlgCompletes *) exact (Forall_inv_tail ok).
  - (* Turn *) inversion_clear ok; constructor; auto using turn_is_valid.
  - (* ServeRising *) eapply rising_keeps_valid; eassumption.
  - (* ServeFalling *)
    constructor; [| exact (Forall_inv_tail ok)].
    destruct (Forall_inv ok) as [hyp range].
    split; simpl in *; [assumption | lra].
Qed.

Lemma step_keeps_invariant alg opt latest alg' opt' :
  step speed allowed alg opt latest alg' opt' -> Forall valid alg -> invariant alg opt -> invariant alg' opt'.
Proof.
  destruct 1 as [alg opt alg' opt' same_alg same_opt | | j alg opt | | | p alg opt | |]; intros ok before.
  - (* Reorder *)
    intros L L_gt_0; unfold W, G.
    rewrite <- (sum_permutation _ _ _ same_alg), <- (sum_permutation _ _ _ same_opt).
    now apply before.
  - (* Arrive *) apply arrival_keeps; auto using arrival_is_valid.
  - (* AlgCompletes *) exact (alg_completion_keeps j _ _ (Forall_inv ok) before).
  - (* OptCompletes *) now apply opt_completion_keeps.
  - (* Idle *) eapply idling_keeps, running_keeps_nonnegative; eassumption.
  - (* Turn *)
    pose proof (Forall_inv ok).
    apply turn_keeps; auto using turn_is_valid.
  - (* ServeRising *)
    apply (serving_rising_keeps m time alg alg' opt); eauto using running_keeps_nonnegative.
  - (* ServeFalling *)
    apply (serving_falling_keeps p e e' time alg opt); eauto using running_keeps_nonnegative.
Qed.

Lemma run_is_valid past alg opt : run speed allowed past alg opt -> Forall valid alg.
Proof. induction 1; eauto using step_keeps_valid. Qed.

Theorem run_has_invariant past alg opt : run speed allowed past alg opt -> invariant alg opt.
Proof.
  induction 1.
  - apply idling_keeps; constructor.
  - eauto using step_keeps_invariant, run_is_valid.
Qed.

(** ** Counting *)

Lemma small_level alg : unfinished alg -> exists L, 0 < L /\ forall j, In j alg -> L <= remaining j.
Proof.
  induction 1 as [| j alg positive _ (L & L_gt_0 & below)].
  - exists 1; split; [lra | contradiction].
  - exists (Rmin L (remaining j)); split; [by_cases |].
    intros other [<- | member%below]; by_cases.
Qed.

Theorem local_bound past alg opt : run speed allowed past alg opt -> unfinished alg -> count alg <= K * count opt.
Proof.
  intros so_far active.
  destruct (small_level alg active) as (L & L_gt_0 & below).
  pose proof (run_has_invariant past alg opt so_far L L_gt_0) as holds.
  pose proof (run_is_valid past alg opt so_far) as ok.
  rewrite Forall_forall in ok.
  assert (count alg * L <= W L alg).
  { rewrite <- sum_constant.
    apply sum_le; intros j member.
    rewrite <- (Rmin_left L (remaining j)) at 1 by auto.
    apply weight_ge_remaining; auto. }
  assert (G L opt <= count opt * (K * L)).
  { rewrite <- sum_constant.
    apply sum_le; intros r _.
    apply Rmin_r. }
  nra.
Qed.

End Proof.
