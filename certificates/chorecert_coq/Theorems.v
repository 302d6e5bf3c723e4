(** Theorem 1 and Corollary 1 of Li, Wang and Zhou, for every n. Spec.v defines every word. *)

From Chorecert Require Import Spec.

(** The paper's setting: n agents with submodular costs, equal entitlements, no barred item and no rule. *)
Definition submodular_instance (n : N) (chores : instance) : Prop :=
  well_formed chores /\ size (team chores) = n /\ rules chores = [] /\
  forall a, In a (team chores) -> submodular (item_count chores) (costs a) /\ entitlement a = 1 /\ cannot a = [].

(** No allocation is better than n-MMS. With m items, m <= (log m)^n says that n >= log m / log log m, to
    base 2. Rounding log m down only makes that stronger. *)
Definition theorem_1 : Prop := forall n, (2 <= n)%N -> exists chores,
  submodular_instance n chores /\
  no_ratio_below chores (MMS n) (Q_of_N n) /\
  let m := item_count chores in (m = n ^ n /\ m <= N.log2 m ^ n)%N.

(** No allocation is 1-out-of-d MMS. Each share is n / d, rounded up. *)
Definition corollary_1 : Prop := forall n d, (2 <= d <= n)%N -> exists chores,
  submodular_instance n chores /\
  no_fair_allocation chores (MMS d) 1 0 /\
  forall i, In i (agents chores) -> mms chores d i == Q_of_N ((n + d - 1) / d).

From Chorecert Require Import Basics Hypercube.  (* only now, so that they have no part in the statements *)

Theorem for_every_n : theorem_1 /\ corollary_1.
Proof.
  assert (setting : forall n, (0 < n)%N -> submodular_instance n (hypercube n)).
  { intros n H. split; [|split; [|split]]. now apply cube_well_formed. apply size_team. reflexivity. apply cube_agents. }
  split.
  - intros n H. exists (hypercube n). split; [|split; [|split]].
    apply setting. lia. apply cube_ratio. lia. reflexivity. now apply few_items.
  - intros n d H. exists (hypercube n). split; [|split].
    apply setting. lia. apply cube_ordinal; lia. intro i. apply cube_ceiling; lia.
Qed.

Print Assumptions for_every_n.
