(** The checker, its soundness, and the tactic [by_evidence] that proves a claim with them. *)

From Chorecert Require Export Impossibility Packed.

Record evidence := Evidence {
  bounds : list bound;
  impossible : option refutation;
  efficiency : list (Q * option proof_rule)
}.

(** A claim is about at most one allocation, besides an improvement on it. *)
Inductive quantity := Share (n : notion) (i : N) | Cost (i : N) | Ratio (n : notion).

Inductive statement :=
| Both (a b : statement)
| WellFormed
| Allowed
| Disallowed
| Between (lower : extended) (x : quantity) (upper : extended)
| AtMost (x : quantity) (upper : extended)
| Equals (x : quantity) (v : Q)
| Fair (n : notion) (alpha beta : Q)
| Wronged (n : notion) (alpha beta : Q) (i : N)
| NoneFair (n : notion) (alpha beta : Q)
| NoneBelow (n : notion) (r : extended)
| Efficient
| ImprovedBy (owners : list N)
| Conflict (numbers : list N) (bars : list (list N)).

Definition value (chores : instance) (A : N -> N) (x : quantity) : extended :=
  match x with
  | Share n i => share chores n A i
  | Cost i => cost_to chores i (bundle chores A i)
  | Ratio n => ratio chores n A
  end.

Fixpoint meaning (chores : instance) (A : N -> N) (s : statement) : Prop :=
  match s with
  | Both a b => meaning chores A a /\ meaning chores A b
  | WellFormed => well_formed chores
  | Allowed => allowed chores A
  | Disallowed => disallowed chores A
  | Between lower x upper => between lower (value chores A x) upper
  | AtMost x upper => at_most (value chores A x) upper
  | Equals x v => match value chores A x with Finite y => y == v | Infinite => False end
  | Fair n alpha beta => fair chores n alpha beta A
  | Wronged n alpha beta i => ~ fair_to chores n alpha beta A i
  | NoneFair n alpha beta => no_fair_allocation chores n alpha beta
  | NoneBelow n r => no_ratio_below chores n r
  | Efficient => efficient chores A
  | ImprovedBy owners => improves_on chores (given_to owners) A
  | Conflict numbers bars => conflict chores numbers bars
  end.

Section Checker.
  Variables (chores : instance) (owners : list N) (proof : evidence).

  Definition bundles_of (owners : list N) : N -> list N :=
    let owner := lookup owners 0%N in
    let owned := map (fun j => (j, owner j)) (items chores) in
    memo (fun i => map fst (filter (fun e => snd e =? i)%N owned)) (agents chores).

  Definition is_allocation_bool (owners : list N) : bool :=
    let owner := lookup owners 0%N in
    let n := size (team chores) in forallb (fun j => owner j <? n)%N (items chores).

  Definition breaks_bar (bundles : N -> list N) : bool :=
    existsb (fun i => existsb (among (barred chores i)) (bundles i)) (agents chores).

  Definition has_breach (owners : list N) (bundles : N -> list N) : bool :=
    breaks_bar bundles || negb (keeps_all (lookup owners 0%N) (items chores) (rules chores)).

  Section Statements.
    Variables (k : knowledge) (bundles : N -> list N).

    Definition span_of (x : quantity) : option (extended * extended) :=
      match x with
      | Share n i => if is_agent chores i then Some (share_span chores k n bundles i) else None
      | Cost i => if is_agent chores i then let s := cost_span k i (bundles i) in Some (Finite (fst s), snd s) else None
      | Ratio n => Some (ratio_span chores k n bundles)
      end.

    Definition lies (lower : option extended) (x : quantity) (upper : extended) : bool :=
      match span_of x with
      | Some s => match lower with Some l => at_most_bool l (fst s) | None => true end && at_most_bool (snd s) upper
      | None => false
      end.

    Definition refuted (n : notion) (g : goal) : bool :=
      match impossible proof with Some why => none_meets chores k n g why | None => false end.

    Definition is_improvement (better : N -> list N) : bool :=
      let compared (test : Q -> Q -> bool) i :=
        match snd (cost_span k i (better i)) with Finite new => test new (fst (cost_span k i (bundles i))) | Infinite => false end in
      forallb (fun i => same_items (better i) (bundles i) || compared Qle_bool i) (agents chores) &&
      existsb (compared Qlt_bool) (agents chores).

    Fixpoint shows (s : statement) : bool :=
      match s with
      | Both a b => if shows a then shows b else false
      | WellFormed => true
      | Allowed => is_allocation_bool owners && negb (has_breach owners bundles)
      | Disallowed => is_allocation_bool owners && has_breach owners bundles
      | Between lower x upper => lies (Some lower) x upper
      | AtMost x upper => lies None x upper
      | Equals x v => lies (Some (Finite v)) x v
      | Fair n alpha beta =>
          Qle_bool 0 alpha &&
          forallb (fun i => match fst (share_span chores k n bundles i) with
                            | Finite s => at_most_bool (snd (burden_span chores k n i (bundles i))) (alpha * s + beta)
                            | Infinite => true
                            end) (agents chores)
      | Wronged n alpha beta i =>
          Qle_bool 0 alpha && is_agent chores i &&
          match snd (share_span chores k n bundles i) with
          | Finite s => Qlt_bool (alpha * s + beta) (fst (burden_span chores k n i (bundles i)))
          | Infinite => false
          end
      | NoneFair n alpha beta => refuted n (Target alpha beta)
      | NoneBelow n r => if at_most_bool r 0 then true else refuted n (RatioBelow r)
      | Efficient => none_improves chores k bundles (efficiency proof)
      | ImprovedBy others =>
          let better := bundles_of others in
          is_allocation_bool others && negb (has_breach others better) && is_improvement better
      | Conflict numbers bars =>
          match impossible proof with Some (ByPacking why) => is_conflict chores numbers bars why | _ => false end
      end.
  End Statements.

  Definition check (s : statement) : bool :=
    if check_instance chores then shows (known chores (check_bounds chores (bounds proof))) (bundles_of owners) s else false.

  Lemma bundles_of_eq given i : bundles_of given i = bundle chores (given_to given) i.
  Proof.
    unfold bundles_of, bundle, part. rewrite memo_eq. induction (items chores) as [|j T IH]; auto.
    cbn [map filter snd]. rewrite lookup_eq. fold (given_to given j). destruct N.eqb; cbn [map fst]; now rewrite IH.
  Qed.

  Lemma allocation_sound given : is_allocation_bool given = true ->
    if has_breach given (bundles_of given) then disallowed chores (given_to given) else allowed chores (given_to given).
  Proof.
    intro H. assert (all : is_allocation chores (given_to given)).
    { intros j Hj%(forallb_In _ _ _ H)%N.ltb_lt. rewrite lookup_eq in Hj. now apply in_range. }
    unfold has_breach. replace (keeps_all _ _ _) with (keeps_rules chores (given_to given)).
    2: { rewrite keeps_all_eq. apply forallb_ext. intro r. apply forallb_ext. intro i. do 2 f_equal.
         apply filter_ext. intro j. now rewrite lookup_eq. }
    destruct (keeps_rules _ _) eqn:kept; [rewrite orb_false_r|rewrite orb_true_r; split; auto; intros []; congruence].
    destruct breaks_bar eqn:E.
    - split; auto. apply existsb_exists in E as (i & _ & (j & Hj & E)%existsb_exists). rewrite bundles_of_eq, among_eq in *.
      intros [is_allowed _]. apply in_part in Hj as [[]%is_allowed%in_able <-]. congruence.
    - split; auto. intros j Hj. apply in_able. split; auto. apply not_true_iff_false. intro. apply not_true_iff_false in E.
      apply E, existsb_exists. exists (given_to given j). split; auto. apply existsb_exists. exists j.
      rewrite bundles_of_eq, among_eq. split; auto. now apply in_part.
  Qed.

  Lemma shows_sound k s : well_formed chores -> is_right chores k ->
    shows k (bundles_of owners) s = true -> meaning chores (given_to owners) s.
  Proof.
    intros W K. pose proof (bundles_of_eq owners) as B. set (A := given_to owners) in *.
    assert (costs : forall i T, In i (agents chores) -> inside (cost_span k i T) (cost_to chores i T))
      by (intros; now apply cost_inside).
    assert (burdens : forall n i, In i (agents chores) ->
              inside (burden_span chores k n i (bundles_of owners i)) (burden chores n i (bundle chores A i))).
    { intros. rewrite B. now apply burden_inside, bundle_is_set. }
    pose proof (fun n i Hi => proj2 (share_inside chores k W K i Hi n A _ (fun _ => B))) as shares.
    assert (spans : forall l x u, lies k (bundles_of owners) l x u = true ->
              match l with Some l => at_most l (value chores A x) | None => True end /\ at_most (value chores A x) u).
    { intros l x u. unfold lies. destruct span_of as [s'|] eqn:E; [|easy]. intros [L U%at_most_iff]%andb_prop.
      enough (between (fst s') (value chores A x) (snd s')) as [].
      { split; [destruct l; [apply at_most_iff in L|]|]; eauto using at_most_trans. }
      destruct x as [n i|i|n]; cbn [span_of] in E; try (destruct is_agent eqn:Hi; [apply is_agent_In in Hi|easy]);
        injection E as <-. now apply shares. rewrite B. now apply costs. now apply ratio_inside. }
    assert (none : forall n g X, refuted k n g = true -> allowed chores X ->
              ~ forall i, In i (agents chores) -> meets g (burden chores n i (bundle chores X i)) (share chores n X i)).
    { unfold refuted. intros n g X H ? ?. destruct (impossible proof); [|easy]. eapply none_meets_sound; eauto. }
    induction s; cbn [shows meaning]; intro H; auto.
    - destruct (shows _ _ s1); [auto|easy].
    - apply andb_prop in H as [H%allocation_sound ?]. now destruct has_breach.
    - apply andb_prop in H as [H%allocation_sound ?]. now destruct has_breach.
    - apply (spans _ _ _ H).
    - apply (spans _ _ _ H).
    - apply spans in H as []. destruct value; cbn [at_most] in *. lra. easy.
    - apply andb_prop in H as [?%Qle_true H]. intros i Hi. rewrite forallb_forall in H. specialize (H i Hi). unfold fair_to.
      destruct (shares n i Hi) as [lower _], (burdens n i Hi) as (_ & _ & upper). destruct (share chores n A i); auto.
      destruct (fst (share_span _ _ _ _ _)); [|easy]. apply at_most_iff, (at_most_trans _ _ _ upper) in H.
      cbn [at_most] in *. nra.
    - apply andb_prop in H as [[nonneg%Qle_true Hi%is_agent_In]%andb_prop H]. unfold fair_to.
      destruct (shares n i Hi) as [_ upper], (burdens n i Hi) as (_ & ? & _).
      destruct (snd (share_span _ _ _ _ _)), (share chores n A i); try easy. apply Qlt_true in H. cbn [at_most] in *. nra.
    - intros X HX. apply (none _ _ X H HX).
    - intros X HX. destruct (at_most_bool r 0) eqn:E. apply at_most_iff in E. apply (at_most_trans _ _ _ E), greatest_nonneg.
      apply at_most_iff, not_false_iff_true. rewrite <- not_true_iff_false, at_most_iff. intro lower.
      apply (none _ _ X H HX). intros i Hi reached. apply lower, (at_most_trans _ _ _ reached).
      now apply (greatest_ge (fun i => quotient (burden chores n i (bundle chores X i)) (share chores n X i))).
    - eapply none_improves_sound; eauto.
    - rename owners0 into others. apply andb_prop in H as [[H%allocation_sound ?]%andb_prop [all some]%andb_prop].
      split. now destruct has_breach. apply existsb_exists in some as (i & Hi & less). split.
      + intros r Hr. rewrite forallb_forall in all. specialize (all r Hr). rewrite !bundles_of_eq in all. fold A in all.
        apply orb_prop in all as [->%same_items_eq|all]. lra.
        destruct (costs r (bundle chores A r) Hr) as (_ & ? & _), (costs r (bundle chores (given_to others) r) Hr) as (_ & _ & new).
        destruct (snd _); [|easy]. apply Qle_true in all. cbn [at_most] in new. lra.
      + exists i. split; auto. rewrite !bundles_of_eq in less. fold A in less.
        destruct (costs i (bundle chores A i) Hi) as (_ & ? & _), (costs i (bundle chores (given_to others) i) Hi) as (_ & _ & new).
        destruct (snd _); [|easy]. apply Qlt_true in less. cbn [at_most] in new. lra.
    - destruct (impossible proof) as [[]|]; try easy. eapply is_conflict_sound, H.
  Qed.

  Theorem check_sound s : check s = true -> meaning chores (given_to owners) s.
  Proof.
    unfold check. destruct check_instance eqn:W; [|easy]. apply check_instance_sound in W.
    apply shows_sound, known_right; assumption.
  Qed.
End Checker.

(** To match a theorem with its statement, the kernel must unfold these first: the others cannot be computed. *)
Strategy expand [meaning value share].

Ltac quantity_of x :=
  lazymatch x with
  | Finite ?y => quantity_of y
  | mms _ ?d ?i => uconstr:(Share (MMS d) i)
  | team_mms _ ?i => uconstr:(Share TeamMMS i)
  | proportional _ ?i => uconstr:(Share PROP i)
  | share _ ?n _ ?i => uconstr:(Share n i)
  | cost_to _ ?i _ => uconstr:(Cost i)
  | ratio _ ?n _ => uconstr:(Ratio n)
  end.

Ltac owners_of A := lazymatch A with given_to ?owners => owners | _ => let A := eval red in A in owners_of A end.

Ltac statement_of claim :=
  lazymatch claim with
  | ?a /\ ?b => let a := statement_of a in let b := statement_of b in uconstr:(Both a b)
  | well_formed _ => uconstr:(WellFormed)
  | allowed _ _ => uconstr:(Allowed)
  | disallowed _ _ => uconstr:(Disallowed)
  | between ?l ?x ?u => let x := quantity_of x in uconstr:(Between l x u)
  | at_most ?x ?u => let x := quantity_of x in uconstr:(AtMost x u)
  | ?x == ?v => let x := quantity_of x in uconstr:(Equals x v)
  | fair _ ?n ?alpha ?beta _ => uconstr:(Fair n alpha beta)
  | ~ fair_to _ ?n ?alpha ?beta _ ?i => uconstr:(Wronged n alpha beta i)
  | no_fair_allocation _ ?n ?alpha ?beta => uconstr:(NoneFair n alpha beta)
  | no_ratio_below _ ?n ?r => uconstr:(NoneBelow n r)
  | efficient _ _ => uconstr:(Efficient)
  | improves_on _ ?B _ => let others := owners_of B in uconstr:(ImprovedBy others)
  | conflict _ ?numbers ?bars => uconstr:(Conflict numbers bars)
  end.

(** The kernel runs the checker once, at [Qed]. *)
Ltac by_evidence proof :=
  lazymatch goal with
  | |- ?claim =>
      let chores := lazymatch claim with context [well_formed ?chores] => chores end in
      let owners := lazymatch claim with
                    | context [allowed _ ?A] => owners_of A
                    | context [disallowed _ ?A] => owners_of A
                    | _ => constr:(@nil N)
                    end in
      let s := statement_of claim in
      let accepted := fresh in
      assert (accepted : check chores owners proof s = true) by vm_cast_no_check (@eq_refl bool true);
      exact_no_check (check_sound chores owners proof s accepted)
  end.
