(** * The model

    It has no proofs. README.md says what else you must read to trust the theorems. *)

From Coq Require Import Reals Lra Lia Psatz List Permutation.
From Slfcheck Require Import Sums.
Import ListNotations.
Open Scope R_scope.

(** ** Jobs and steps *)

(** All that matters about a job: its size, the elapsed work at its turn, and its height in each phase, as a function of
    elapsed work. The two functions may disagree at the turn. A job that never falls has [turn = size].
    One that falls from the start has [turn = 0] and rising height 0, and turns as soon as it arrives. *)
Record profile := { size : R; turn : R; rising_height : R -> R; falling_height : R -> R }.

Inductive phase := Rising | Falling.

(** A job that is active in ALG. One that is active in OPT is just its remaining work. *)
Record job := Job { shape :> profile; stage : phase; elapsed : R }.

Definition remaining (j : job) : R := size j - elapsed j.

(** ALG's finished jobs have been removed. *)
Definition unfinished (alg : list job) : Prop := Forall (fun j => 0 < remaining j) alg.

Definition height (j : job) : R :=
  match stage j with
  | Rising => rising_height j (elapsed j)
  | Falling => falling_height j (elapsed j)
  end.

(** At a time when the rising jobs being served reach the height [m]: the job has waited, or is one of them. *)
Inductive rises_to (m : R) : job -> job -> Prop :=
| Waits j : m <= height j -> rises_to m j j
| Rises p e e' : e <= e' <= turn p -> rising_height p e' = m -> rises_to m (Job p Rising e) (Job p Rising e').

(** OPT does at most [time] units of work, shared among its jobs in any way. *)
Definition opt_runs (time : R) (opt opt' : list R) : Prop :=
  Forall2 (fun r r' => 0 <= r' <= r) opt opt' /\ sum (fun r => r) opt - sum (fun r => r) opt' <= time.

(** What a step looks like from outside. Only the last kind takes time. *)
Inductive event := Arrival | AlgCompletion | OptCompletion | Passes (time : R).

(** H5: the steps from one state (ALG's jobs, OPT's jobs) to the next, when every job that arrives is [allowed]. *)
Inductive step (speed : R) (allowed : profile -> Prop) : list job -> list R -> event -> list job -> list R -> Prop :=
| Reorder alg opt alg' opt' :
    Permutation alg alg' -> Permutation opt opt' ->
    step speed allowed alg opt (Passes 0) alg' opt'
| Arrive alg opt p :
    allowed p ->
    step speed allowed alg opt Arrival (Job p Rising 0 :: alg) (size p :: opt)
| AlgCompletes j alg opt :
    remaining j = 0 ->
    step speed allowed (j :: alg) opt AlgCompletion alg opt
| OptCompletes alg opt :
    step speed allowed alg (0 :: opt) OptCompletion alg opt
| Idle opt opt' time :
    opt_runs time opt opt' ->
    step speed allowed [] opt (Passes time) [] opt'
| Turn p alg opt :
    turn p < size p ->
    step speed allowed (Job p Rising (turn p) :: alg) opt (Passes 0) (Job p Falling (turn p) :: alg) opt
| ServeRising alg opt alg' opt' m time :
    unfinished alg -> opt_runs time opt opt' ->
    Forall2 (rises_to m) alg alg' -> sum elapsed alg' - sum elapsed alg = speed * time ->
    step speed allowed alg opt (Passes time) alg' opt'
| ServeFalling p e e' alg opt opt' time :
    unfinished (Job p Falling e :: alg) -> opt_runs time opt opt' ->
    (forall j, In j alg -> falling_height p e <= height j) -> e <= e' <= size p -> e' - e = speed * time ->
    step speed allowed (Job p Falling e :: alg) opt (Passes time) (Job p Falling e' :: alg) opt'.

(** A run from the empty state. Its [past] lists the events, the latest first. *)
Inductive run (speed : R) (allowed : profile -> Prop) : list event -> list job -> list R -> Prop :=
| Start :
    run speed allowed [] [] []
| Next past alg opt latest alg' opt' :
    run speed allowed past alg opt -> step speed allowed alg opt latest alg' opt' ->
    run speed allowed (latest :: past) alg' opt'.

(** H1 to H4, for one job. Continuity is not listed: it serves only to cut a run into the steps above. *)
Record hypotheses (speed K b : R) (p : profile) : Prop := {
  turn_in_range : 0 <= turn p <= size p;
  H1_rising : forall e, 0 <= e <= turn p -> 0 <= rising_height p e /\ e + rising_height p e <= speed * size p;
  H1_falling : turn p < size p ->
    forall e, turn p <= e <= size p -> 0 <= falling_height p e /\ e + falling_height p e <= speed * size p;
  H2_monotone : forall e e', 0 <= e -> e <= e' <= turn p -> rising_height p e <= rising_height p e';
  H2_work : forall e, 0 <= e <= turn p -> e <= (K - 1) * rising_height p e;
  H3 : turn p < size p ->
    forall e e', turn p <= e -> e <= e' <= size p -> falling_height p e' <= falling_height p e - b * (e' - e);
  H4 : turn p < size p -> exists num den : nat, 1 <= INR den <= b /\ K * INR den = INR num
}.

(** ** Flow time *)

Definition duration (latest : event) : R :=
  match latest with
  | Passes time => time
  | _ => 0
  end.

Definition clock (past : list event) : R := sum duration past.

Definition same_kind (a b : event) : bool :=
  match a, b with
  | Arrival, Arrival | AlgCompletion, AlgCompletion | OptCompletion, OptCompletion => true
  | _, _ => false
  end.

(** The sum of the times at which events of one [kind] happened. *)
Fixpoint times (kind : event) (past : list event) : R :=
  match past with
  | [] => 0
  | latest :: earlier => (if same_kind kind latest then clock earlier else 0) + times kind earlier
  end.

(** Once all jobs are complete, these are the sums of completion less release. *)
Definition alg_flow (past : list event) : R := times AlgCompletion past - times Arrival past.
Definition opt_flow (past : list event) : R := times OptCompletion past - times Arrival past.
