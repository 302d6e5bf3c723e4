(** Proved bounds on costs and maximin shares. *)

From Chorecert Require Export Evaluation Takers Rules.

(** A bound is on MMS^d of some items, by one agent's cost. With d = 1 that is their cost. *)
Definition TEAM : N := 0.  (* as d: the bundles are an allowed allocation, weighed by entitlement *)

Inductive bound :=
| Upper (agent d : N) (partition : list layout)
| Lower (agent d : N) (items : option (list N)) (value : Q) (bars : bool) (why : proof_rule).

Record fact := Fact { about : cost_function; parts : N; subject : list N; at_least : Q; no_more : extended }.

Section Bounds.
  Variable chores : instance.
  Notation m := (item_count chores).

  Definition cost_of (i : N) : cost_function := costs (agent_at chores i).
  Definition barred (i : N) : list N := cannot (agent_at chores i).

  Definition check_instance : bool :=
    let bars := map (fun a => among (cannot a)) (team chores) in
    negb (is_empty (team chores)) &&
    forallb (fun a => check_cost m (costs a) && Qlt_bool 0 (entitlement a)) (team chores) &&
    forallb (fun j => existsb (fun is_barred => negb (is_barred j)) bars) (items chores).

  Lemma in_able i j : In i (able chores j) <-> In i (agents chores) /\ mem j (barred i) = false.
  Proof. unfold able. now rewrite filter_In, negb_true_iff. Qed.

  Lemma check_instance_sound : check_instance = true -> well_formed chores.
  Proof.
    intros [[A B]%andb_prop C]%andb_prop. split; [|split]. now apply not_empty.
    - revert B. apply forallb_Forall. intros a []%andb_prop. auto using check_cost_sound, Qlt_true.
    - intros j (f & (a & <- & Ha)%in_map_iff & free)%(forallb_In _ _ _ C)%existsb_exists E.
      apply (In_nth _ _ (Agent (Additive []) 1 [])) in Ha as (n & ? & <-).
      apply (in_nil (a := N.of_nat n)). rewrite <- E. apply in_able. split. apply in_range. unfold size. lia.
      unfold barred, agent_at. now rewrite Nat2N.id, <- among_eq, <- negb_true_iff.
  Qed.

  Definition is_agent (i : N) : bool := (i <? size (team chores))%N.

  Lemma is_agent_In i : is_agent i = true <-> In i (agents chores).
  Proof. unfold is_agent, agents. now rewrite in_range, N.ltb_lt. Qed.

  Definition slots (d : N) : N := if (d =? TEAM)%N then size (team chores) else d.
  Definition worth_of (c : cost_function) (d k : N) (T : list N) : Q :=
    if (d =? TEAM)%N then cost c T / weight chores k else cost c T.

  Definition is_allowed_split (X : N -> N) (T : list N) : Prop :=
    placed (able chores) X T /\ forallb (split_keeps X T) (rules chores) = true.
  Definition is_partition (d : N) (X : N -> N) (T : list N) : Prop :=
    if (d =? TEAM)%N then is_allowed_split X T else placed (any_of d) X T.

  Definition figure (c : cost_function) (d : N) (T : list N) : extended :=
    if (d =? TEAM)%N then
      match filter (fun X => forallb (split_keeps X T) (rules chores)) (splits (able chores) T) with
      | [] => Infinite
      | all => minimum (fun X => maximum (fun k => cost c (part X k T) / weight chores k) (agents chores)) all
      end
    else minimax d (any_of d) (fun _ => cost c) T.

  Lemma figure_nonneg c d T : at_most 0 (figure c d T).
  Proof.
    unfold figure. destruct N.eqb; [|apply minimax_nonneg]. destruct filter. easy.
    apply minimum_nonneg. intros. apply maximum_nonneg.
  Qed.

  Lemma figure_le c d T X (v : Q) : is_partition d X T -> 0 <= v ->
    (forall k, (k < slots d)%N -> worth_of c d k (part X k T) <= v) -> at_most (figure c d T) v.
  Proof.
    unfold figure, is_partition, slots, worth_of. destruct N.eqb; [|apply minimax_le with (value := fun _ => cost c)].
    intros [(Y & ? & same)%splits_complete kept] ? small. set (all := filter _ _). assert (HY : In Y all).
    { apply filter_In. split; auto. rewrite <- kept. apply forallb_ext. intro r. apply forallb_ext. intro. now rewrite same. }
    destruct all. easy. eapply Qle_trans. apply minimum_le, HY. apply maximum_le; auto.
    intros k ?%in_range. rewrite same. auto.
  Qed.

  Lemma figure_attained c d T (v : Q) : figure c d T = v ->
    exists X, is_partition d X T /\ forall k, (k < slots d)%N -> worth_of c d k (part X k T) <= v.
  Proof.
    unfold figure, is_partition, slots, worth_of, TEAM. destruct (N.eqb_spec d 0).
    2: { intros [= <-]. apply (minimax_attained d _ (fun _ => cost c)). intros. apply any_of_some. lia. }
    set (worst := fun X => maximum _ _). destruct filter as [|first others] eqn:E. easy.
    destruct (minimum_attained worst (first :: others)) as (X & HX & least). easy.
    revert least. generalize (minimum worst (first :: others)). intros ? least [= <-].
    rewrite <- E in HX. apply filter_In in HX as [?%splits_placed ?]. exists X. repeat split; auto.
    intros k Hk%in_range. rewrite least. now apply (maximum_ge (fun k => cost c (part X k T) / weight chores k)).
  Qed.

  Definition is_true (f : fact) : Prop :=
    between (at_least f) (figure (about f) (parts f) (subject f)) (no_more f).

  Definition upper_bound (c : cost_function) (d : N) (partition : list layout) : extended :=
    let value := layout_cost c in
    let layout_at := lookup partition [] in
    greatest (fun k => if (d =? TEAM)%N
                       then let is_barred := among (barred k) in
                            if existsb is_barred (concat (layout_at k)) then Infinite
                            else times (/ weight chores k) (value (layout_at k))
                       else value (layout_at k))
             (range (size partition)).

  Definition keeps_team_rules (d : N) (partition : list layout) (T : list N) : bool :=
    if (d =? TEAM)%N && negb (is_empty (rules chores))
    then keeps_all (position_in (map (@concat N) partition)) T (rules chores) else true.

  (** A taker for each agent, with these containers. *)
  Definition among_team (boxes : N -> question) : sharing := Sharing (size (team chores)) boxes barred (rules chores).

  Lemma team_shares_out boxes X T : is_allowed_split X T ->
    (forall i, In i (agents chores) -> fits (boxes i) (part X i T)) -> shares_out (among_team boxes) T X.
  Proof.
    intros [free ?] fit. apply shares_out_intro; auto. now intros j [?%in_range ?]%free%in_able. now intros i ?%in_range%fit.
  Qed.

  Definition none_below (c : cost_function) (d : N) (v : Q) (bars : bool) (why : proof_rule) (T : list N) : bool :=
    if (d =? TEAM)%N then
      let boxes k := containers c (Below (v * weight chores k)) in
      none_shares_out why m (if bars then among_team boxes else Sharing (size (team chores)) boxes (fun _ => []) []) T
    else rules_out why (copies d (containers c (Below v))) T.

  Definition check_bound (b : bound) : option fact :=
    match b with
    | Upper i d partition =>
        let T := filter (among (concat (map (@concat N) partition))) (items chores) in
        if is_agent i && ((size partition <=? slots d)%N && keeps_team_rules d partition T) &&
           forallb (fun l => is_set_bool m (concat l)) partition
        then Some (Fact (cost_of i) d T 0 (upper_bound (cost_of i) d partition)) else None
    | Lower i d listed v bars why =>
        let T := match listed with Some T => T | None => items chores end in
        if is_agent i && is_set_bool m T && none_below (cost_of i) d v bars why T
        then Some (Fact (cost_of i) d T v Infinite) else None
    end.

  Definition check_bounds (bounds : list bound) : list fact :=
    flat_map (fun b => match check_bound b with Some f => [f] | None => [] end) bounds.

  (** ** Looking them up *)

  Definition digest (T : list N) : N := fold_right (fun j h => N.succ j * N.succ j + h)%N 0%N T.
  Definition shelf (t : trie (list fact)) (k : N) : list fact := match fetch k t with Some l => l | None => [] end.

  Definition facts_on (facts : list fact) : cost_function -> N -> list N -> list fact :=
    let t := fold_right (fun f t => let k := digest (subject f) in store k (f :: shelf t k) t) Leaf facts in
    fun c d T =>
      filter (fun f => if (parts f =? d)%N then if same_cost (about f) c then same_items (subject f) T else false else false)
             (shelf t (digest T)).

  (** The two ends of what is known about MMS^d of a set, for an agent. *)
  Definition knowledge := N -> N -> list N -> Q * extended.

  Definition known (facts : list fact) : knowledge :=
    let on := facts_on facts in
    let formula := memo (fun i => direct (cost_of i)) (agents chores) in
    fun i d T =>
      if is_empty T && (negb (d =? TEAM)%N || is_empty (rules chores)) then (0, Finite 0) else
      match (d =? 1)%N, formula i with
      | true, Some f => let v := f T in (v, Finite v)
      | _, _ => let found := on (cost_of i) d T in (maximum at_least found, least no_more found)
      end.

  Definition is_right (k : knowledge) : Prop := forall i d T, In i (agents chores) ->
    between (fst (k i d T)) (figure (cost_of i) d T) (snd (k i d T)).

  Hypothesis W : well_formed chores.

  Lemma agent_formed i : In i (agents chores) -> cost_well_formed m (cost_of i) /\ 0 < weight chores i.
  Proof. intros H%in_range. apply (Forall_nth_N _ _ _ _ (proj1 (proj2 W)) H). Qed.

  Lemma figure_one c T : cost_well_formed m c -> minimax 1 (any_of 1) (fun _ => cost c) T == cost c T.
  Proof.
    intro F. assert (whole : forall X, placed (any_of 1) X T -> part X 0 T = T).
    { intros X. induction T as [|j T IH]; auto. intro H. cbn. destruct (H j) as [<-|[]]. now left.
      cbn. f_equal. apply IH. intros i Hi. apply H. now right. }
    apply Qle_antisym.
    - assert (placed (any_of 1) (fun _ => 0%N) T) by now left. eapply minimax_le; eauto using cost_nonneg.
      intros l Hl. replace l with 0%N by (cbn in Hl; lia). rewrite whole; auto. apply Qle_refl.
    - destruct (minimax_attained 1 (any_of 1) (fun _ => cost c) T) as (X & HX%whole & small). easy.
      specialize (small 0%N eq_refl). now rewrite HX in small.
  Qed.

  Lemma worth_nil c d k : cost_well_formed m c -> (k < slots d)%N -> worth_of c d k [] <= 0.
  Proof.
    intros H%cost_nil. unfold worth_of, slots. destruct N.eqb; auto. intros [_ ?]%in_range%agent_formed.
    apply Qle_shift_div_r; lra.
  Qed.

  Lemma upper_bound_sound c d (partition : list layout) T : cost_well_formed m c -> (size partition <= slots d)%N ->
    Forall (fun l => is_set m (concat l)) partition -> NoDup T -> incl T (concat (map (@concat N) partition)) ->
    keeps_team_rules d partition T = true -> at_most (figure c d T) (upper_bound c d partition).
  Proof.
    intros F few sets D cover kept. destruct (upper_bound c d partition) as [v|] eqn:E; [|apply at_most_infinite].
    assert (H : at_most (upper_bound c d partition) v) by (rewrite E; apply at_most_refl).
    apply greatest_le in H as [nonneg H]. unfold keeps_team_rules in kept.
    pose proof (position_in_spec (map (@concat N) partition)) as HX. set (X := position_in _) in *.
    assert (inside : forall j, In j T -> (X j < size partition)%N /\ In j (concat (lookup partition [] (X j)))).
    { intros j []%cover%HX. rewrite size_map in *. split; auto. now rewrite lookup_eq, <- (map_nth (@concat N)). }
    apply figure_le with X; auto.
    - unfold is_partition, slots in *. destruct N.eqb; [split|intros j []%inside; apply in_range; lia].
      2: { destruct (rules chores); auto. now rewrite <- keeps_all_eq. }
      intros j [small Hj]%inside. specialize (H _ (proj2 (in_range _ _) small)). apply in_able. split. apply in_range. lia.
      cbv zeta in H. destruct existsb eqn:B in H. easy. apply not_true_iff_false. rewrite <- among_eq. intro.
      apply not_true_iff_false in B. apply B, existsb_exists. eauto.
    - intros k Hk. destruct (N.lt_ge_cases k (size partition)) as [small|].
      + specialize (H _ (proj2 (in_range _ _) small)). cbv zeta in H.
        assert (set : is_set m (concat (lookup partition [] k))) by (rewrite lookup_eq; apply (Forall_nth_N _ _ _ _ sets small)).
        assert (L : at_most (cost c (part X k T)) (layout_cost c (lookup partition [] k))).
        { eapply le_at_most, (layout_cost_sound m), set; auto. apply (cost_mono m); auto. now apply NoDup_filter.
          intros j [Hj <-]%in_part. now apply inside. }
        unfold worth_of, slots in *. destruct N.eqb; [|apply (at_most_trans _ _ _ L H)].
        destruct existsb in H. easy. apply in_range, agent_formed in Hk as [_ ?].
        apply (at_most_trans (_ / _) _ v) with (2 := H). eapply times_mono, L. apply Qinv_le_0_compat. lra. apply Qmult_comm.
      + destruct (part X k T) as [|j] eqn:B. eapply Qle_trans, nonneg. now apply worth_nil.
        assert (Hj : In j (part X k T)) by (rewrite B; now left). apply in_part in Hj as [?%inside ?]. lia.
  Qed.

  Lemma lower_bound_sound c d T v bars why : cost_well_formed m c -> is_set m T ->
    none_below c d v bars why T = true -> at_most v (figure c d T).
  Proof.
    intros F HT H. destruct (figure c d T) as [x|] eqn:E; [|exact I]. apply Qnot_lt_le. intro less.
    apply figure_attained in E as (X & HX & small). unfold none_below, is_partition, slots, worth_of in *. destruct N.eqb.
    - apply (none_shares_out_sound _ _ _ _ X HT H). cbv zeta. set (boxes := fun k : N => containers _ _).
      assert (shared : shares_out (among_team boxes) T X).
      { apply team_shares_out; auto. intros k Hk. pose proof (agent_formed k Hk) as [_ ?].
        apply (containers_sound m); auto. now apply is_set_filter.
        apply in_range, small in Hk. cbn [within]. rewrite <- (div_times (cost c _) (weight chores k)) by assumption.
        apply Qmult_lt_r; lra. }
      destruct bars; auto. split. apply shared. now intros k []%shared.
    - apply (rules_out_sound _ _ _ (proj1 HT) H). rewrite <- (size_range d).
      eapply fits_incl, (parts_cover X (range d)), HX. apply fits_copies.
      intros k Hk%in_range%small. apply (containers_sound m); auto. now apply is_set_filter. cbn [within]. lra.
  Qed.

  Lemma check_bound_sound b f : check_bound b = Some f -> is_true f.
  Proof.
    destruct b as [i d partition|i d listed v bars why]; cbn [check_bound]; (destruct (_ && _) eqn:E; [|easy]);
      intros [= <-]; apply andb_prop in E as [[[F _]%is_agent_In%agent_formed A]%andb_prop B];
      split; cbn [about parts subject at_least no_more]; try apply at_most_infinite.
    - apply figure_nonneg.
    - apply andb_prop in A as [?%N.leb_le ?]. apply upper_bound_sound; auto. revert B. apply forallb_Forall. intro. apply is_set_true.
      apply NoDup_filter, range_NoDup. now intros j [_ ?%among_In]%filter_In.
    - eapply lower_bound_sound, B; auto using is_set_true.
  Qed.

  Lemma facts_on_sound facts c d T f : In f (facts_on facts c d T) -> In f facts /\ about f = c /\ parts f = d /\ subject f = T.
  Proof.
    intros [H E]%filter_In. split.
    - revert H. generalize (digest T). induction facts as [|g facts IH]; intro k; unfold shelf at 1; cbn [fold_right].
      + unfold fetch. now rewrite get_leaf.
      + rewrite fetch_store. destruct (k =? _)%N; [intros [|]|intro]; cbn [In]; eauto.
    - destruct (N.eqb_spec (parts f) d), (same_cost (about f) c) eqn:?; try easy. auto using same_cost_eq, same_items_eq.
  Qed.

  Theorem known_right bounds : is_right (known (check_bounds bounds)).
  Proof.
    intros i d T [F _]%agent_formed. unfold known. rewrite memo_eq. destruct (_ && _) eqn:empty.
    { destruct T; [|easy]. split. apply figure_nonneg. apply figure_le with id; try easy; [|intros; now apply worth_nil].
      unfold is_partition, is_allowed_split. destruct N.eqb, (rules chores); easy. }
    set (found := facts_on _ _ d T).
    assert (each : forall f, In f found -> between (at_least f) (figure (cost_of i) d T) (no_more f)).
    { intros f ((b & _ & H)%in_flat_map & <- & <- & <-)%facts_on_sound.
      destruct (check_bound b) eqn:E; [|easy]. destruct H as [<-|[]]. now apply (check_bound_sound b). }
    assert (between (maximum at_least found) (figure (cost_of i) d T) (least no_more found)).
    { split; [|apply least_ge, each]. pose proof (figure_nonneg (cost_of i) d T).
      destruct figure; [|exact I]. apply maximum_le; auto. apply each. }
    destruct (N.eqb_spec d 1) as [->|]; auto. destruct direct eqn:E; auto.
    apply (direct_eq _ _ T) in E. pose proof (figure_one _ T F). split; cbn [fst snd at_most figure N.eqb TEAM]; lra.
  Qed.
End Bounds.
