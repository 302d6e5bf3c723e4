(** The question with rules: can the items be split so that each taker accepts her bundle? *)

From Chorecert Require Export Takers.
Local Open Scope Z_scope.

(** [keeps], for a split of any set. *)
Definition split_keeps (X : N -> N) (T : list N) (r : rule) : bool :=
  forallb (fun i => amount_in (part X i T) r <=? most r) (binds r).

Lemma amount_in_part X i T r :
  amount_in (part X i T) r = total (fun e => snd e * indicator i (X (fst e))) (filter (fun e => mem (fst e) T) (amounts r)).
Proof.
  unfold amount_in. rewrite !total_filter. apply total_ext. intros [j k] _. cbn [fst snd]. unfold indicator.
  replace (mem j (part X i T)) with (mem j T && (X j =? i)%N). destruct mem, N.eqb; cbn [andb Z.b2z]; lia.
  apply eq_true_iff_eq. now rewrite andb_true_iff, !mem_In, in_part, N.eqb_eq.
Qed.

(** It reads each rule once, however many agents the rule binds. *)
Definition keeps_all (X : N -> N) (T : list N) : list rule -> bool :=
  let is_item := among T in
  forallb (fun r =>
    let sum_for := tally (map (fun e => (X (fst e), snd e)) (filter (fun e => is_item (fst e)) (amounts r))) in
    forallb (fun i => sum_for i <=? most r) (binds r)).

Lemma keeps_all_eq X T rules : keeps_all X T rules = forallb (split_keeps X T) rules.
Proof.
  apply forallb_ext. intro r. apply forallb_ext. intro i. rewrite tally_eq, amount_in_part. unfold dot.
  now rewrite total_map, (filter_ext _ _ (fun e => among_eq T (fst e))).
Qed.

(** Takers are numbered from 0. Their containers know nothing of their bars. *)
Record sharing := Sharing { takers : N; boxes : N -> question; bars_of : N -> list N; binding : list rule }.

Definition accepts (s : sharing) (b : N) (U : list N) : Prop :=
  fits (boxes s b) U /\ (forall j, In j U -> mem j (bars_of s b) = false) /\
  forall r, In r (binding s) -> mem b (binds r) = true -> amount_in U r <= most r.

Definition shares_out (s : sharing) (T : list N) (X : N -> N) : Prop :=
  (forall j, In j T -> (X j < takers s)%N) /\ forall b, (b < takers s)%N -> accepts s b (part X b T).

Lemma shares_out_intro s T X :
  (forall j, In j T -> (X j < takers s)%N /\ mem j (bars_of s (X j)) = false) ->
  forallb (split_keeps X T) (binding s) = true ->
  (forall b, (b < takers s)%N -> fits (boxes s b) (part X b T)) -> shares_out s T X.
Proof.
  intros free kept fit. split. apply free. intros b Hb. split; [|split]; auto.
  - intros j [Hj <-]%in_part. now apply free.
  - intros r Hr%(forallb_In _ _ _ kept) bound%mem_In. apply Z.leb_le, (forallb_In _ _ _ Hr bound).
Qed.

(** The question with the rules dropped. *)
Definition pooled (m : N) (s : sharing) : question :=
  flat_map (fun b => closed_to m (bars_of s b) (boxes s b)) (range (takers s)).

Lemma pooled_fits m s T X : is_set m T -> shares_out s T X -> fits (pooled m s) T.
Proof.
  intros HT [small accepted]. apply (fits_parts _ X). intros. now apply in_range, small.
  intros b (? & ? & _)%in_range%accepted. apply closed_to_sound; auto. now apply is_set_filter.
Qed.

(** ** Takers who accept the same bundles may exchange them *)

Definition are_alike (s : sharing) (a b : N) : bool :=
  same_list (fun e f => same_container (fst e) (fst f) && (snd e =? snd f)%N) (boxes s a) (boxes s b) &&
  same_items (bars_of s a) (bars_of s b) &&
  forallb (fun r => eqb (mem a (binds r)) (mem b (binds r))) (binding s).

Lemma alike_accept s a b U : are_alike s a b = true -> accepts s a U <-> accepts s b U.
Proof.
  intros [[same_boxes same_bars%same_items_eq]%andb_prop same_rules]%andb_prop. apply same_list_eq in same_boxes.
  2: { intros [] [] [?%same_container_eq ?%N.eqb_eq]%andb_prop. cbn [fst snd] in *. congruence. }
  unfold accepts. rewrite same_boxes, same_bars.
  split; intros (? & ? & kept); repeat split; auto; intros r Hr ?; apply kept; auto;
    apply (forallb_In _ _ _ same_rules), eqb_prop in Hr; congruence.
Qed.

Definition may_order (s : sharing) (pair : N * N) : bool :=
  (fst pair <? snd pair)%N && (snd pair <? takers s)%N && are_alike s (fst pair) (snd pair).

Definition descends (w : N -> Z) (T : list N) (X : N -> N) (pair : N * N) : bool :=
  total w (part X (snd pair) T) <=? total w (part X (fst pair) T).

(** To exchange two bundles that are out of order lowers the sum of taker x weight, so it cannot go on for ever. *)
Theorem sort_bundles s T w pairs X : (forall j, 0 <= w j) -> forallb (may_order s) pairs = true -> shares_out s T X ->
  exists Y, shares_out s T Y /\ forall pair, In pair pairs -> descends w T Y pair = true.
Proof.
  intros nonneg alike. pose (measure (X : N -> N) := total (fun j => Z.of_N (X j) * w j) T).
  remember (measure X) as k eqn:E. revert X E. induction k as [k IH] using (well_founded_induction (Z.lt_wf 0)).
  intros X -> shared. destruct (find (fun pair => negb (descends w T X pair)) pairs) as [[a b]|] eqn:F.
  2: { exists X. split; auto. intros pair H. now apply negb_false_iff, (find_none _ _ F pair). }
  apply find_some in F as [H%(forallb_In _ _ _ alike) heavier%negb_true_iff%Z.leb_gt].
  apply andb_prop in H as [[earlier%N.ltb_lt last%N.ltb_lt]%andb_prop same]. cbn [fst snd] in *.
  pose (other c := if (c =? a)%N then b else if (c =? b)%N then a else c).
  assert (cases : forall c, c = a /\ other c = b \/ c = b /\ other c = a \/ c <> a /\ c <> b /\ other c = c).
  { intro c. unfold other. destruct (N.eqb_spec c a), (N.eqb_spec c b); auto. }
  clearbody other. apply (IH (measure (fun j => other (X j)))) with (fun j => other (X j)); auto.
  - split. apply total_nonneg. intros j _. apply Z.mul_nonneg_nonneg. lia. apply nonneg.
    enough (measure (fun j => other (X j)) - measure X =
            (Z.of_N b - Z.of_N a) * (total w (part X a T) - total w (part X b T))) by nia.
    unfold measure, part. rewrite !total_filter, <- !total_sub, <- total_scale. apply total_ext. intros j _.
    destruct (cases (X j)) as [[? ->]|[[? ->]|(? & ? & ->)]], (N.eqb_spec (X j) a), (N.eqb_spec (X j) b);
      cbn [Z.b2z]; subst; lia.
  - destruct shared as [small accepted]. split. { intros j Hj%small. specialize (cases (X j)). lia. }
    intros c Hc. replace (part (fun j => other (X j)) c T) with (part X (other c) T).
    + destruct (cases c) as [[-> ->]|[[-> ->]|(_ & _ & ->)]]; auto; apply (alike_accept _ _ _ _ same), accepted; lia.
    + apply filter_ext. intro j. apply eq_true_iff_eq. rewrite !N.eqb_eq. pose proof (cases c). pose proof (cases (X j)). lia.
Qed.
