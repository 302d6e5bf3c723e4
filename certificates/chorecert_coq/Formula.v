(** The rule clauses: the formula of a question, clause for clause as the format defines it. *)

From Chorecert Require Export Sums.

(** Some items, each with the literal that says that it is in one copy of a container. *)
Definition row := list (N * literal).

Fixpoint take_row (c k : N) (T : list N) (next : row -> program) : program :=
  match T with
  | [] => next []
  | j :: T => Take [] (fun P _ => is_in P c k j) (fun x => take_row c k T (fun r => next ((j, x) :: r)))
  end.

Fixpoint take_rows (count : nat) (c k : N) (T : list N) (next : list row -> program) : program :=
  match count with
  | O => next []
  | S count => take_row c k T (fun r => take_rows count c (N.succ k) (tl T) (fun rs => next (r :: rs)))
  end.

(** For each pair of a group and an item's literal: the item is in the copy only if the group is touched. *)
Fixpoint touch (meaning : N -> packing -> bool) (pairs touched : row) (next : row -> program) : program :=
  match pairs with
  | [] => next (rev_append touched [])
  | (g, x) :: pairs =>
      match find (fun e => fst e =? g)%N touched with
      | Some (_, y) => Add [opposite x; y] (touch meaning pairs touched next)
      | None => Take [] (fun P _ => meaning g P) (fun y => Add [opposite x; y] (touch meaning pairs ((g, y) :: touched) next))
      end
  end.

Fixpoint subsets {A} (l : list A) : list (list A) :=
  match l with [] => [[]] | x :: l => flat_map (fun U => [U; x :: U]) (subsets l) end.

(** The listing lacks this set, but has it less any one item. *)
Definition is_least_unlisted (held : list bool) : list N -> bool :=
  let is_held := lookup held false in
  fun U => let i := index U in if is_held i then false else forallb (fun j => is_held (N.clearbit i j)) U.

Definition terms_of (weight : N -> Z) (r : row) : list term := map (fun e => (weight (fst e), snd e)) r.

Definition constrain (box : container) (c : N) : N -> row -> program -> program :=
  match box with
  | Knapsack sizes capacity =>
      let size_of := whole_at sizes in fun _ r => sum_at_most (terms_of size_of r) capacity
  | Cover groups weights capacity =>
      let groups_of := lookup groups [] in
      let weight := whole_at weights in
      fun k r next =>
        touch (fun g P => touches groups (filter (is_in P c k) (map fst r)) g)
              (flat_map (fun e => map (fun g => (g, snd e)) (groups_of (fst e))) r) []
              (fun touched => sum_at_most (terms_of weight touched) capacity next)
  | Listing held =>
      let is_least_too_much := is_least_unlisted held in
      fun _ r => add_all (map (map (fun e => opposite (snd e))) (filter (fun U => is_least_too_much (map fst U)) (subsets r)))
  end.

(** [earlier] has one item more than [later], at its front. *)
Fixpoint opens_later (earlier later : row) (opened : literal) (next : program) : program :=
  match earlier with
  | [] => next
  | (_, x) :: earlier =>
      Take [opened; x] (fun _ => existsb id) (fun now =>
      Add [opposite now; opened; x]
        match later with
        | [] => next
        | (_, y) :: later => Add [opposite y; now] (opens_later earlier later now next)
        end)
  end.

Fixpoint constrain_copies (each : N -> row -> program -> program) (k : N) (earlier : row) (rs : list row)
    (next : program) : program :=
  match rs with
  | [] => next
  | r :: rs => each k r (opens_later earlier r FALSE (constrain_copies each (N.succ k) r rs next))
  end.

Definition has_room (box : container) : bool :=
  match box with Knapsack _ capacity | Cover _ _ capacity => (0 <=? capacity)%Z | Listing held => hd false held end.

Fixpoint encode_all (q : question) (T cs : list N) (next : list row -> program) : program :=
  match cs with
  | [] => next []
  | c :: cs =>
      let box := fst (container_at q c) in
      take_rows (N.to_nat (count_at q c)) c 0 T (fun rs =>
      if has_room box || is_empty rs
      then constrain_copies (constrain box c) 0 [] rs (encode_all q T cs (fun others => next (rs ++ others)))
      else Stop)
  end.

Definition places_of (t : trie clause) (j : N) : clause := match fetch j t with Some c => c | None => [] end.
Definition gather (r : row) : trie clause := fold_right (fun e t => store (fst e) (snd e :: places_of t (fst e)) t) Leaf r.

Definition encode (q : question) (T : list N) : program :=
  encode_all q T (range (size q)) (fun rs => add_all (map (places_of (gather (concat rs))) T) Stop).

Definition by_clauses (q : question) (T : list N) (steps : list lemma) : bool := refutes (formula_of (encode q T)) steps.

Lemma room_for_nothing box : has_room box = true -> holds box [].
Proof.
  intros room U _ ->%incl_l_nil. destruct box as [|groups weights|[]]; cbn [admits has_room] in *; try easy.
  now apply Z.leb_le. unfold touched_weight. rewrite total_filter, (total_const 0). now apply Z.leb_le.
Qed.

Lemma in_gather r j x : In (j, x) r -> In x (places_of (gather r) j).
Proof.
  induction r as [|[i y] r IH]; [easy|]. intro H. unfold places_of. cbn [gather fold_right fst snd]. rewrite fetch_store.
  destruct H as [[= -> ->]|H%IH]. rewrite N.eqb_refl. now left. destruct (N.eqb_spec j i) as [<-|]; auto. now right.
Qed.

Lemma in_subsets {A} (l : list A) : forall U, In U (subsets l) ->
  incl U l /\ forall B (f : A -> B), NoDup (map f l) -> NoDup (map f U).
Proof.
  induction l as [|x l IH]; cbn [subsets]. now intros U [<-|[]].
  intros V (U & [inside D]%IH & [<-|[<-|[]]])%in_flat_map; (split; [auto with datatypes|]); intros B f H; inversion_clear H; auto.
  cbn [map]. constructor; auto. intro Hx. now apply (incl_map f inside) in Hx.
Qed.

Section Validity.
  Variables (P : packing) (a : positive -> bool).
  Hypothesis one : a 1%positive = true.

  Let means (p : N -> bool) (r : row) := forall e, In e r -> truth a (snd e) = p (fst e).
  Let is_row c k T (r : row) := map fst r = T /\ means (is_in P c k) r.

  Fixpoint are_rows (c k : N) (T : list N) (rs : list row) : Prop :=
    match rs with [] => True | r :: rs => is_row c k T r /\ are_rows c (N.succ k) (tl T) rs end.

  Lemma means_cons p j x r : means p ((j, x) :: r) <-> truth a x = p j /\ means p r.
  Proof. unfold means. rewrite <- !Forall_forall. apply Forall_cons_iff. Qed.

  Lemma take_row_valid c k T : forall next, (forall r, is_row c k T r -> valid P a (next r)) -> valid P a (take_row c k T next).
  Proof.
    induction T as [|j T IH]; intros next H. now apply H.
    intros x Hx. apply IH. intros r [<- ?]. apply H. split; auto. now apply means_cons.
  Qed.

  Lemma take_rows_valid c count : forall k T next,
    (forall rs, length rs = count -> are_rows c k T rs -> valid P a (next rs)) -> valid P a (take_rows count c k T next).
  Proof.
    induction count as [|count IH]; intros k T next H. now apply H.
    apply take_row_valid. intros r ?. apply IH. intros rs <- ?. now apply H.
  Qed.

  Lemma weighs_row weight p r : means p r -> weighs a (terms_of weight r) = total weight (filter p (map fst r)).
  Proof.
    intro H. unfold weighs, terms_of, bit. rewrite total_filter, !total_map. apply total_ext.
    intros e He. cbn [fst snd]. rewrite H by assumption. apply Z.mul_comm.
  Qed.

  Lemma row_sum_valid weights p r bound next : means p r -> (total (whole_at weights) (filter p (map fst r)) <= bound)%Z ->
    valid P a next -> valid P a (sum_at_most (terms_of (whole_at weights) r) bound next).
  Proof.
    intros H ? ?. apply sum_at_most_valid; auto. intros t (e & <- & _)%in_map_iff. apply whole_at_nonneg.
    now rewrite (weighs_row _ _ _ H).
  Qed.

  Lemma touch_valid meaning next pairs : let p g := meaning g P in
    (forall e, In e pairs -> truth a (snd e) = true -> p (fst e) = true) ->
    (forall touched, NoDup (map fst touched) -> means p touched -> valid P a (next touched)) ->
    forall touched, NoDup (map fst touched) -> means p touched -> valid P a (touch meaning pairs touched next).
  Proof.
    intros p H K. induction pairs as [|[g x] pairs IH]; intros touched D M; cbn [touch].
    { rewrite <- rev_alt. apply K. rewrite map_rev. now apply NoDup_rev. intros e He%in_rev. auto. }
    assert (follows : forall y, truth a y = p g -> satisfied a [opposite x; y]).
    { intros y E. unfold satisfied. cbn [existsb]. rewrite truth_opposite, E. specialize (H _ (or_introl eq_refl)).
      cbn [fst snd] in H. destruct (truth a x); auto. now rewrite H. }
    specialize (IH (fun e He => H e (or_intror He))). destruct find as [[g' y]|] eqn:F.
    - apply find_some in F as [Hy%M <-%N.eqb_eq]. split; auto.
    - intros y Hy. split; auto. apply IH; [|now apply means_cons]. constructor; auto.
      intros (e & E & He)%in_map_iff. apply (find_none _ _ F), N.eqb_neq in He. auto.
  Qed.

  Lemma constrain_valid box c k r next : means (is_in P c k) r -> NoDup (map fst r) ->
    holds box (filter (is_in P c k) (map fst r)) -> valid P a next -> valid P a (constrain box c k r next).
  Proof.
    intros M D held K. pose proof (held _ (NoDup_filter _ D) (incl_refl _)) as admitted.
    destruct box as [sizes capacity|groups weights capacity|listed]; cbn [constrain].
    - eapply row_sum_valid; eauto.
    - apply touch_valid; [| |constructor|easy].
      + intros x (e & He & (g & <- & Hg)%in_map_iff)%in_flat_map. cbn [fst snd]. rewrite M by assumption. intro.
        apply existsb_exists. exists (fst e). rewrite filter_In, mem_In. rewrite lookup_eq in Hg. auto using in_map.
      + intros touched D' M'. eapply row_sum_valid; eauto. eapply Z.le_trans, admitted.
        set (hit := filter _ (map fst touched)). rewrite (total_partition _ (fun g => g <? size weights)%N hit).
        rewrite (total_ext _ (fun _ => 0%Z) (filter (fun g => negb _) hit)), total_const, Z.add_0_r.
        * apply total_incl. apply whole_at_nonneg. now do 2 apply NoDup_filter.
          intro g. unfold hit. rewrite !filter_In, in_range, N.ltb_lt. tauto.
        * intros g [_ H%negb_true_iff%N.ltb_ge]%filter_In. rewrite whole_at_eq, nth_overflow; auto. unfold size in H. lia.
    - apply add_all_valid; auto. intros x (U & <- & [[inside distinct]%in_subsets too_much]%filter_In)%in_map_iff.
      apply not_false_iff_true. intro none. unfold is_least_unlisted in too_much.
      rewrite lookup_eq, (held (map fst U)) in too_much; auto. easy.
      intros j (e & <- & He)%in_map_iff. apply filter_In. split. auto using in_map. rewrite <- M by auto.
      destruct (truth a (snd e)) eqn:E; auto. rewrite <- none. apply existsb_exists. exists (opposite (snd e)).
      rewrite truth_opposite, E. split; auto. now apply (in_map (fun e => opposite (snd e))).
  Qed.

  Lemma opens_later_valid p q next earlier : valid P a next -> means p earlier -> forall later opened,
    means q later -> map fst later = tl (map fst earlier) ->
    (forall before j after, map fst earlier = before ++ j :: after -> q j = true -> truth a opened || existsb p before = true) ->
    valid P a (opens_later earlier later opened next).
  Proof.
    intro K. induction earlier as [|[i x] earlier IH]; auto. intros [Hx M]%means_cons later opened M' E H now Hnow.
    cbn in Hnow, E. unfold id in Hnow. rewrite orb_false_r in Hnow. unfold satisfied. split.
    { unfold satisfied. cbn [existsb]. rewrite truth_opposite, Hnow. now destruct (truth a opened), (truth a x). }
    destruct later as [|[j y] later]; auto. apply means_cons in M' as [Hy M']. cbn [map fst] in *. split.
    - unfold satisfied. cbn [existsb]. rewrite truth_opposite, Hy, Hnow, Hx. destruct (q j) eqn:Q; auto.
      rewrite <- orb_assoc. apply (H [i] j (map fst later)); auto. now rewrite <- E.
    - apply IH; auto. now rewrite <- E. intros before j' after E' Q. rewrite Hnow, Hx, <- orb_assoc.
      apply (H (i :: before) j' after); auto. now rewrite E'.
  Qed.

  Lemma ordered_tl c k T : ordered P c k T -> ordered P c (N.succ k) (tl T).
  Proof. destruct T. now intros _ []. apply ordered_next. Qed.

  Lemma constrain_copies_valid box c next rs : valid P a next -> forall k T earlier,
    NoDup T -> (forall k, holds box (filter (is_in P c k) T)) -> ordered P c k T -> are_rows c k T rs ->
    (forall r rest, is_row c k T r -> valid P a rest -> valid P a (opens_later earlier r FALSE rest)) ->
    valid P a (constrain_copies (constrain box c) k earlier rs next).
  Proof.
    intro K. induction rs as [|r rs IH]; auto. intros k T earlier D held sorted [R rest] opens. pose proof R as [E M].
    apply constrain_valid; rewrite ?E; auto. apply opens; auto. apply (IH _ (tl T)); auto using ordered_tl.
    - destruct D; auto. constructor.
    - intro k'. apply (holds_incl _ _ _ (held k')). intro j. rewrite !filter_In. destruct T; cbn; tauto.
    - intros later more [E' M'] ?. apply (opens_later_valid (is_in P c k) (is_in P c (N.succ k))); rewrite ?E; auto.
      intros before j after split [? ?]%is_in_iff. apply orb_true_intro. right. apply existsb_exists.
      apply (sorted _ _ _ _ split); auto. lia.
  Qed.

  Lemma has_literal c j rs : owner P j = c -> forall k T, are_rows c k T rs -> ordered P c k T -> In j T ->
    (k <= copy P j < k + size rs)%N -> exists x, In (j, x) (concat rs) /\ truth a x = true.
  Proof.
    intro E. induction rs as [|r rs IH]; intros k T. cbn; lia. rewrite size_cons. intros [[<- M] R] sorted Hj ?.
    destruct (N.eq_dec (copy P j) k).
    - apply in_map_iff in Hj as ([j' x] & <- & Hx). exists x. split. now apply in_or_app; left.
      apply M in Hx. cbn [fst snd] in *. rewrite Hx. now apply is_in_iff.
    - destruct (IH _ _ R) as (x & ? & ?); auto using ordered_tl; [|lia|exists x; split; auto; now apply in_or_app; right].
      destruct (map fst r); [easy|]. destruct Hj as [->|]; auto. apply ordered_first in sorted; auto. lia.
  Qed.

  Lemma encode_valid q T : NoDup T -> packs q T P -> (forall c, ordered P c 0 T) -> valid P a (encode q T).
  Proof.
    intros D packed sorted.
    assert (H : forall cs next, (forall rs, (forall j, In j T -> In (owner P j) cs ->
                  exists x, In (j, x) (concat rs) /\ truth a x = true) -> valid P a (next rs)) ->
                valid P a (encode_all q T cs next)).
    { induction cs as [|c cs IH]; intros next K. now apply K.
      cbn [encode_all]. apply take_rows_valid. intros rs L R.
      assert (later : valid P a (encode_all q T cs (fun others => next (rs ++ others)))).
      { apply IH. intros others found. apply K. intros j Hj Hc. rewrite concat_app. setoid_rewrite in_app_iff.
        destruct Hc as [->|Hc]; [destruct (has_literal _ j rs eq_refl _ _ R) as (x & ? & ?)|destruct (found j) as (x & ? & ?)];
          eauto. apply packed in Hj. unfold size. lia. }
      destruct (has_room _) eqn:room; [|destruct rs; [exact later|exact I]].
      apply constrain_copies_valid with T; auto. intros k [|j U] ? inside.
      - now apply room_for_nothing.
      - apply (proj2 packed c k); try easy. intros i Hi%inside. now apply filter_In. }
    apply H. intros rs found. apply add_all_valid; [|exact I]. intros c (j & <- & Hj)%in_map_iff.
    destruct (found j Hj) as (x & ? & ?). apply in_range. eapply owner_small; eauto.
    apply existsb_exists. eauto using in_gather.
  Qed.
End Validity.

Theorem by_clauses_sound q T steps P : NoDup T -> by_clauses q T steps = true ->
  packs q T P -> ~ forall c, ordered P c 0 T.
Proof. intros D H packed sorted. apply (program_sound P _ _ H). intros. now apply encode_valid. Qed.
