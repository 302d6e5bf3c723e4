(** Clauses for "the weights of the true literals sum to at most a bound": a diagram, or adders. *)

From Chorecert Require Export Clauses.
Local Open Scope Z_scope.

Notation term := (Z * literal)%type.

(** ** A diagram. Each node serves the rooms from [low] to [high]. *)

Record node := Made { low : Z; high : Z; says : literal }.
Definition levels := list (list node).

Definition both (_ : packing) (inputs : list bool) : bool :=
  match inputs with [skip; here; take] => skip && (negb here || take) | _ => false end.

Fixpoint diagram (bound floor : Z) (terms : list term) (rest room : Z) (made : levels)
    (k : node -> levels -> program) : program :=
  if room <? 0 then k (Made floor (-1) FALSE) made
  else if rest <=? room then k (Made rest (Z.max bound room) TRUE) made
  else match terms with
  | [] => Stop
  | (w, l) :: terms =>
      match find (fun n => if low n <=? room then room <=? high n else false) (hd [] made) with
      | Some n => k n made
      | None =>
          diagram bound floor terms (rest - w) room (tl made) (fun skip deeper =>
          diagram bound floor terms (rest - w) (room - w) deeper (fun take deeper =>
          Take [says skip; l; says take] both (fun v =>
          let n := Made (Z.max (low skip) (low take + w)) (Z.min (high skip) (high take + w)) v in
          Add [opposite v; says skip] (Add [opposite v; opposite l; says take] (k n ((n :: hd [] made) :: deeper))))))
      end
  end.

(** ** Adders *)

Definition ones (bits : list bool) : Z := total Z.b2z bits.

Fixpoint assignments (inputs : list literal) : list (clause * Z) :=
  match inputs with
  | [] => [([], 0)]
  | l :: inputs =>
      let others := assignments inputs in
      map (fun e => (l :: fst e, snd e)) others ++ map (fun e => (opposite l :: fst e, 1 + snd e)) others
  end.

Definition signed (b : bool) (l : literal) : literal := if b then l else opposite l.

Definition adder (inputs : list literal) (k : literal -> literal -> program) : program :=
  Take inputs (fun _ bits => Z.odd (ones bits)) (fun digit =>
  Take inputs (fun _ bits => 2 <=? ones bits) (fun carry =>
  add_all (flat_map (fun e => [signed (Z.odd (snd e)) digit :: fst e; signed (2 <=? snd e) carry :: fst e])
                    (assignments inputs))
          (k digit carry))).

Fixpoint column (fuel : nat) (queue carries : list literal) (k : literal -> list literal -> program) : program :=
  match queue, fuel with
  | [], _ => k FALSE carries
  | [digit], _ => k digit carries
  | _, O => Stop
  | _, S fuel =>
      adder (firstn 3 queue) (fun digit carry => column fuel (skipn 3 queue ++ [digit]) (carries ++ [carry]) k)
  end.

(** The digits of the sum from the lowest, as many as [places] has bits. *)
Fixpoint digits (places : nat) (terms : list term) (carries : list literal) (k : list literal -> program) : program :=
  match places with
  | O => k []
  | S places =>
      let queue := map snd (filter (fun t => Z.odd (fst t)) terms) ++ carries in
      column (length queue) queue [] (fun digit carries =>
      digits places (map (fun t => (Z.div2 (fst t), snd t)) terms) carries (fun higher => k (digit :: higher)))
  end.

(** The negated digits at which the bound has a 1, and the clauses for the places at which it has a 0. *)
Fixpoint compare (ds : list literal) (bound : Z) : clause * list clause :=
  match ds with
  | [] => (if bound =? 0 then [] else [TRUE], [])
  | d :: ds =>
      let (lacks, clauses) := compare ds (Z.div2 bound) in
      if Z.odd bound then (opposite d :: lacks, clauses) else (lacks, clauses ++ [opposite d :: lacks])
  end.

(** ** The choice between them *)

Fixpoint insert (t : term) (sorted : list term) : list term :=
  match sorted with u :: rest => if fst t <? fst u then u :: insert t rest else t :: sorted | [] => [t] end.

Definition is_small (r : N) (bound : Z) : bool :=
  if (r <=? 300)%N then total (fun i => Z.min (2 ^ Z.of_N (N.min i (r - i))) (bound + 1)) (range r) <=? 20000 else false.

Definition sum_at_most (terms : list term) (bound : Z) (k : program) : program :=
  let terms := fold_right insert [] (filter (fun t => 0 <? fst t) terms) in
  let all := total fst terms in
  if is_small (size terms) bound then diagram bound (- all) terms all bound [] (fun root _ => Add [says root] k)
  else if all <=? bound then k
  else digits (Z.to_nat (Z.log2 all + 1)) terms [] (fun ds => add_all (snd (compare ds bound)) k).

(** For a negative w, w x literal = w + |w| x (not literal). *)
Definition signed_sum_at_most (terms : list term) (bound : Z) (k : program) : program :=
  let raised := bound - total (fun t => Z.min (fst t) 0) terms in
  if raised <? 0 then Add [] k
  else sum_at_most (map (fun t => (Z.abs (fst t), signed (0 <=? fst t) (snd t))) terms) raised k.

Section Validity.
  Variables (P : packing) (a : positive -> bool).
  Hypothesis one : a 1%positive = true.

  Definition bit (l : literal) : Z := Z.b2z (truth a l).
  Definition weighs (terms : list term) : Z := total (fun t => fst t * bit (snd t)) terms.
  Let nonneg (terms : list term) := forall t, In t terms -> 0 <= fst t.

  Lemma bit_range l : 0 <= bit l <= 1.
  Proof. unfold bit. now destruct truth. Qed.

  Lemma weighs_nonneg terms : nonneg terms -> 0 <= weighs terms.
  Proof. intro H. apply total_nonneg. intros t Ht%H. apply Z.mul_nonneg_nonneg; auto. apply bit_range. Qed.

  Let right_for terms n := weighs terms <= high n -> truth a (says n) = true.
  Fixpoint all_right (terms : list term) (made : levels) : Prop :=
    match terms with [] => True | _ :: rest => Forall (right_for terms) (hd [] made) /\ all_right rest (tl made) end.

  Lemma diagram_valid bound floor terms : nonneg terms -> forall rest room made k, all_right terms made ->
    (forall n made, room <= high n -> right_for terms n -> all_right terms made -> valid P a (k n made)) ->
    valid P a (diagram bound floor terms rest room made k).
  Proof.
    induction terms as [|[w l] terms IH]; intros positive rest room made k R K; cbn [diagram];
      pose proof (weighs_nonneg _ positive);
      (destruct (Z.ltb_spec room 0); [apply K; auto; unfold right_for; cbn [high]; lia|]);
      (destruct (rest <=? room); [apply K; auto; [cbn [high]; lia|now intro]|]).
    { exact I. }
    destruct find as [n|] eqn:F.
    { apply find_some in F as [Hn F]. apply K; auto. destruct (low n <=? room); [now apply Z.leb_le|easy].
      revert n Hn F. intros n Hn _. revert n Hn. apply Forall_forall, R. }
    assert (positive' : nonneg terms) by (intros t Ht; apply positive; now right).
    assert (0 <= w) by (apply (positive (w, l)); now left).
    apply IH; auto. apply R. intros skip deeper ? skip_right ?. apply IH; auto. intros take deepest ? take_right ? v Hv.
    cbn [map both] in Hv. cbn [valid]. unfold satisfied. cbn [existsb]. rewrite !truth_opposite, Hv.
    split; [|split]; try now destruct (truth a (says skip)), (truth a l), (truth a (says take)).
    set (n := Made _ _ v). assert (right_for ((w, l) :: terms) n).
    { unfold right_for, weighs in *. rewrite total_cons. cbn [n high says fst snd]. unfold bit at 1. rewrite Hv.
      destruct (truth a l); cbn [Z.b2z negb orb]; intro; rewrite skip_right, ?take_right by lia; auto. }
    apply K; auto. cbn [n high]. lia. split; auto. constructor; auto. apply R.
  Qed.

  Lemma assignments_sound inputs : forall e, In e (assignments inputs) ->
    existsb (truth a) (fst e) = false -> snd e = total bit inputs.
  Proof.
    induction inputs as [|l inputs IH]; cbn [assignments]. now intros e [<-|[]].
    intros x [(e & <- & He)%in_map_iff|(e & <- & He)%in_map_iff]%in_app_or; cbn [fst snd existsb];
      rewrite total_cons, ?truth_opposite; unfold bit at 1; destruct (truth a l); try easy; intro E; now rewrite <- (IH e He E).
  Qed.

  Lemma adder_valid inputs k : (length inputs <= 3)%nat ->
    (forall digit carry, bit digit + 2 * bit carry = total bit inputs -> valid P a (k digit carry)) ->
    valid P a (adder inputs k).
  Proof.
    intros few K digit D carry C. unfold ones in *. rewrite total_map in *. fold bit in D, C. apply add_all_valid.
    - intros c (e & He & Hc)%in_flat_map. pose proof (assignments_sound _ _ He) as E. unfold satisfied.
      destruct Hc as [<-|[<-|[]]]; cbn [existsb]; destruct (existsb _ (fst e)); auto using orb_true_r;
        rewrite E, <- ?D, <- ?C by reflexivity; unfold signed;
        [destruct (truth a digit) eqn:F|destruct (truth a carry) eqn:F]; now rewrite ?truth_opposite, F.
    - apply K. unfold bit at 1 2. rewrite D, C. unfold bit.
      destruct inputs as [|x [|y [|z [|]]]]; cbn [length] in few; try lia; rewrite ?total_cons, total_nil;
        now repeat match goal with |- context [truth a ?l] => destruct (truth a l) end.
  Qed.

  Lemma column_valid k fuel : forall queue carries,
    (forall digit made, bit digit + 2 * total bit made = total bit queue + 2 * total bit carries -> valid P a (k digit made)) ->
    valid P a (column fuel queue carries k).
  Proof.
    assert (zero : bit FALSE = 0) by (unfold bit; cbn; now rewrite one).
    induction fuel as [|fuel IH]; intros [|x [|y queue]] carries K; try exact I;
      try (apply K; rewrite ?total_cons, total_nil; lia).
    cbn [column]. set (all := x :: y :: queue) in *. apply adder_valid. apply firstn_le_length.
    intros digit carry E. apply IH. intros d made E'. apply K. rewrite <- (firstn_skipn 3 all).
    rewrite !total_app, !total_cons, !total_nil in *. lia.
  Qed.

  Definition spelled (ds : list literal) : Z := fold_right (fun d higher => bit d + 2 * higher) 0 ds.

  Lemma digits_valid places : forall terms carries k, nonneg terms ->
    (forall ds, spelled ds <= weighs terms + total bit carries -> valid P a (k ds)) ->
    valid P a (digits places terms carries k).
  Proof.
    induction places as [|places IH]; intros terms carries k positive K; cbn [digits].
    - apply K, Z.add_nonneg_nonneg. now apply weighs_nonneg. apply total_nonneg. intros. apply bit_range.
    - apply column_valid. intros digit made E. apply IH.
      + intros x (t & <- & Ht%positive)%in_map_iff. now apply Z.div2_nonneg.
      + intros ds H. apply K. change (spelled (digit :: ds)) with (bit digit + 2 * spelled ds).
        rewrite total_app, total_map, total_filter, total_nil in E. unfold weighs in *. rewrite total_map in H.
        rewrite (total_ext _ (fun t => 2 * (Z.div2 (fst t) * bit (snd t)) + Z.b2z (Z.odd (fst t)) * bit (snd t)) terms).
        * rewrite total_add, total_scale. cbn [fst snd] in H. lia.
        * intros t _. rewrite (Z.div2_odd (fst t)) at 1. ring.
  Qed.

  Lemma compare_sound ds : forall bound, spelled ds <= bound ->
    (spelled ds < bound -> satisfied a (fst (compare ds bound))) /\ Forall (satisfied a) (snd (compare ds bound)).
  Proof.
    unfold satisfied. induction ds as [|d ds IH]; intro bound; cbn [compare].
    { split; [|constructor]. destruct (Z.eqb_spec bound 0); cbn. lia. now rewrite one. }
    change (spelled (d :: ds)) with (bit d + 2 * spelled ds). intro H. pose proof (Z.div2_odd bound) as E.
    destruct (IH (Z.div2 bound)) as [less all]. { pose proof (bit_range d). destruct (Z.odd bound); cbn [Z.b2z] in E; lia. }
    destruct (compare ds (Z.div2 bound)) as [lacks clauses]. unfold bit in *.
    destruct (Z.odd bound); cbn [fst snd] in *; rewrite ?Forall_app; repeat constructor; auto; cbn [existsb];
      rewrite ?truth_opposite; destruct (truth a d); cbn [Z.b2z negb orb] in *; auto; intros; apply less; lia.
  Qed.

  Theorem sum_at_most_valid terms bound k : nonneg terms -> weighs terms <= bound -> valid P a k ->
    valid P a (sum_at_most terms bound k).
  Proof.
    intros positive H K. unfold sum_at_most. set (kept := filter _ terms). set (sorted := fold_right insert [] kept).
    assert (same : Permutation sorted kept).
    { unfold sorted. clear. induction kept as [|t l IH]; auto. cbn [fold_right]. rewrite <- IH at 2. clear IH.
      induction (fold_right insert [] l) as [|u r IH]; cbn [insert]; auto. destruct Z.ltb; auto. rewrite IH. apply perm_swap. }
    assert (positive' : nonneg sorted) by (intros t Ht; eapply positive, incl_filter, Permutation_in; eauto).
    assert (light : weighs sorted <= bound).
    { replace (weighs sorted) with (weighs kept) by (clear - same; unfold weighs; induction same; rewrite ?total_cons; lia).
      eapply Z.le_trans, H. unfold weighs, kept. rewrite total_filter. apply total_le. intros t Ht%positive.
      pose proof (Z.mul_nonneg_nonneg _ _ Ht (proj1 (bit_range (snd t)))). destruct Z.ltb; cbn [Z.b2z]; lia. }
    destruct is_small; [|destruct Z.leb; auto].
    - apply diagram_valid; auto. { clear. induction sorted; cbn; auto. }
      intros n _ ? right _. split; auto. unfold satisfied. cbn. rewrite right; auto. lia.
    - apply digits_valid; auto. intros ds E. apply add_all_valid; auto. apply Forall_forall, compare_sound.
      rewrite total_nil in E. lia.
  Qed.

  Theorem signed_sum_valid terms bound k : weighs terms <= bound -> valid P a k ->
    valid P a (signed_sum_at_most terms bound k).
  Proof.
    intros H K. unfold signed_sum_at_most. set (flipped := map _ terms).
    assert (positive : nonneg flipped) by (intros x (t & <- & _)%in_map_iff; apply Z.abs_nonneg).
    assert (E : weighs flipped = weighs terms - total (fun t => Z.min (fst t) 0) terms).
    { unfold weighs, flipped. rewrite total_map, <- total_sub. apply total_ext. intros [w l] _. unfold bit. cbn [fst snd].
      destruct (Z.leb_spec 0 w); cbn [signed]; rewrite ?truth_opposite; destruct (truth a l); cbn [negb Z.b2z]; lia. }
    pose proof (weighs_nonneg _ positive). destruct Z.ltb eqn:negative. apply Z.ltb_lt in negative. lia.
    apply sum_at_most_valid; auto. lia.
  Qed.
End Validity.
