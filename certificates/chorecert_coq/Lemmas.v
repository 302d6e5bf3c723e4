(** Clauses with linear lemmas, for any formula and any linear program, over whole or rational unknowns. *)

From Chorecert Require Export Clauses.

(** The sum of coefficient x unknown is at most the bound. *)
Definition inequality := (vector * Z)%type.

(** Unknowns and rows are numbered from 0. No unknown is negative, and each may have an upper bound. *)
Record linear_program := LinearProgram { is_whole : bool; uppers : list (option Z); constraints : list inequality }.

Definition left_side (x : N -> Q) (v : vector) : Q := sum (fun e => inject_Z (snd e) * x (fst e)) v.
Definition obeys (x : N -> Q) (e : inequality) : bool := Qle_bool (left_side x (fst e)) (inject_Z (snd e)).

Record solves (p : linear_program) (x : N -> Q) : Prop := {
  not_negative : forall u, 0 <= x u;
  within_uppers : forall u upper, nth (N.to_nat u) (uppers p) None = Some upper -> x u <= inject_Z upper;
  all_whole : is_whole p = true -> forall u, exists k, x u == inject_Z k;
  all_obeyed : forall e, In e (constraints p) -> obeys x e = true
}.

(** ** One lemma *)

(** A clause in DIMACS numbers, and some rows. Each has its multipliers. *)
Inductive farkas := Farkas (literals : list Z) (for_literals : list positive) (rows : list N) (for_rows : list positive).

(** An inequality times a multiplier. A negative multiplier stands for its negation: -a.x < -b. *)
Definition summand := (Z * inequality)%type.

Definition or_zero (z : option Z) : Z := match z with Some z => z | None => 0%Z end.

Fixpoint add_at (p : positive) (z : Z) (t : trie Z) : trie Z :=
  match t with
  | Leaf => put p z Leaf
  | Node l v r => match p with
                  | xH => Node l (Some (or_zero v + z)%Z) r
                  | xO p => Node (add_at p z l) v r
                  | xI p => Node l v (add_at p z r)
                  end
  end.

Fixpoint add_terms (k : Z) (v : vector) (t : trie Z) : trie Z :=
  match v with [] => t | (u, c) :: v => add_terms k v (add_at (N.succ_pos u) (k * c) t) end.

(** The coefficient of each unknown in the sum. *)
Definition coefficients (parts : list summand) : trie Z := fold_right (fun e => add_terms (fst e) (fst (snd e))) Leaf parts.

(** The least value that these coefficients give within the upper bounds, if there is a least. *)
Fixpoint least_value (t : trie Z) (bounds : trie (option Z)) : option Z :=
  match t with
  | Leaf => Some 0%Z
  | Node l v r =>
      let '(even, here, odd) := match bounds with Leaf => (Leaf, None, Leaf) | Node l v r => (l, v, r) end in
      match least_value l even, least_value r odd, (or_zero v <? 0)%Z, here with
      | Some a, Some b, false, _ => Some (a + b)%Z
      | Some a, Some b, true, Some (Some upper) => Some (a + b + or_zero v * upper)%Z
      | _, _, _, _ => None
      end
  end.

Definition right_side (parts : list summand) : Z := total (fun e => fst e * snd (snd e))%Z parts.
Definition gap (parts : list summand) : Z := total (fun e => Z.max 0 (- fst e)) parts.

(** Over whole unknowns, -a.x < -b means -a.x <= -b - 1. *)
Definition is_contradiction (whole : bool) (bounds : trie (option Z)) (parts : list summand) : bool :=
  match least_value (coefficients parts) bounds with
  | Some lowest =>
      let room := (right_side parts - lowest)%Z in
      (room <? if whole then gap parts else Z.min 1 (gap parts))%Z
  | None => false
  end.

(** A literal that stands for no inequality adds nothing to the sum, and only weakens the clause. *)
Definition negation (meanings : trie inequality) (e : Z * positive) : list summand :=
  let l := of_number (fst e) in
  match get (variable l) meanings with
  | Some meaning => [(if l then Zneg (snd e) else Zpos (snd e), meaning)]
  | None => []
  end.

Definition is_lemma (p : linear_program) (meanings : trie inequality) : farkas -> bool :=
  let bounds := numbered 0 (uppers p) in
  let row_at := lookup (constraints p) ([], 0%Z) in
  fun '(Farkas literals for_literals rows for_rows) =>
    is_contradiction (is_whole p) bounds
      (flat_map (negation meanings) (combine literals for_literals) ++
       map (fun e => (Zpos (snd e), row_at (fst e))) (combine rows for_rows)).

Definition clause_of (f : farkas) : clause := let (literals, _, _, _) := f in map of_number literals.

Fixpoint worth (y : positive -> Q) (t : trie Z) : Q :=
  match t with
  | Leaf => 0
  | Node l v r => worth (fun p => y (xO p)) l + inject_Z (or_zero v) * y xH + worth (fun p => y (xI p)) r
  end.

Lemma worth_add_at z p : forall y t, worth y (add_at p z t) == worth y t + inject_Z z * y p.
Proof.
  assert (alone : forall q y, worth y (put q z Leaf) == inject_Z z * y q).
  { induction q; intro y; cbn [put worth or_zero]; rewrite ?IHq; ring. }
  induction p; intros y [|l v r]; cbn [add_at]; rewrite ?alone; cbn [worth or_zero]; rewrite ?IHp, ?inject_Z_plus; ring.
Qed.

Lemma least_value_sound t : forall y bounds lowest, (forall p, 0 <= y p) ->
  (forall p upper, get p bounds = Some (Some upper) -> y p <= inject_Z upper) ->
  least_value t bounds = Some lowest -> inject_Z lowest <= worth y t.
Proof.
  induction t as [|l IHl v r IHr]; intros y bounds lowest nonneg bounded; cbn [least_value worth]. now intros [= <-].
  destruct (match bounds with Leaf => _ | _ => _ end) as [[even here] odd] eqn:E.
  assert (parts : forall p, get p (Node even here odd) = get p bounds).
  { destruct bounds; injection E as <- <- <-; auto. intros []; cbn [get]; now rewrite ?get_leaf. }
  setoid_rewrite <- parts in bounded.
  destruct (least_value l even) as [a|] eqn:L, (least_value r odd) as [b|] eqn:R; try easy.
  apply (IHl (fun p => y (xO p))) in L; auto. apply (IHr (fun p => y (xI p))) in R; auto. specialize (nonneg xH).
  destruct (Z.ltb_spec (or_zero v) 0) as [sign|sign]; [rewrite Zlt_Qlt in sign|rewrite Zle_Qle in sign];
    change (inject_Z 0) with 0 in sign.
  - destruct here as [[upper|]|]; try easy. intros [= <-]. specialize (bounded xH upper eq_refl).
    rewrite !inject_Z_plus, inject_Z_mult. nra.
  - intros [= <-]. rewrite inject_Z_plus. nra.
Qed.

Section Solution.
  Variables (p : linear_program) (x : N -> Q).
  Hypothesis solution : solves p x.
  Let y (key : positive) : Q := x (Pos.pred_N key).

  Lemma worth_add_terms k v : forall t, worth y (add_terms k v t) == worth y t + inject_Z k * left_side x v.
  Proof.
    unfold left_side. induction v as [|[u c] v IH]; intro t; cbn [add_terms]. cbn [sum fold_right]. ring.
    rewrite IH, worth_add_at, sum_cons, inject_Z_mult. unfold y. rewrite N.pos_pred_succ. cbn [fst snd]. ring.
  Qed.

  Lemma left_side_whole v : is_whole p = true -> exists k, left_side x v == inject_Z k.
  Proof.
    intro whole. unfold left_side. induction v as [|[u c] v [k IH]]. now exists 0%Z.
    destruct (all_whole _ _ solution whole u) as [z E]. exists (c * z + k)%Z.
    rewrite sum_cons, IH, inject_Z_plus, inject_Z_mult. cbn [fst snd]. now rewrite E.
  Qed.

  Let is_true (e : summand) : Prop := obeys x (snd e) = (0 <=? fst e)%Z.

  Lemma sum_is_true parts : Forall is_true parts ->
    let excess := worth y (coefficients parts) - inject_Z (right_side parts) in
    excess <= 0 /\ ((0 < gap parts)%Z -> excess < 0) /\ (is_whole p = true -> excess <= - inject_Z (gap parts)).
  Proof.
    cbv zeta. induction 1 as [|[k [v b]] parts truth _ (weak & strict & whole)]. easy.
    change (coefficients (_ :: parts)) with (add_terms k v (coefficients parts)).
    change (right_side (_ :: parts)) with (k * b + right_side parts)%Z.
    change (gap (_ :: parts)) with (Z.max 0 (- k) + gap parts)%Z.
    rewrite worth_add_terms, !inject_Z_plus, inject_Z_mult. unfold is_true, obeys in truth. cbn [fst snd] in truth.
    destruct (Z.leb_spec 0 k) as [sign|sign].
    - rewrite Z.max_l by lia. apply Qle_true in truth. rewrite Zle_Qle in sign. change (inject_Z 0) with 0 in *.
      split; [|split; [intros ?%strict|intros ?%whole]]; nra.
    - rewrite Z.max_r, inject_Z_opp by lia. apply (f_equal negb), Qlt_true in truth.
      rewrite Zlt_Qlt in sign. change (inject_Z 0) with 0 in sign. split; [nra|split; [intros _; nra|]].
      intro yes. specialize (whole yes). destruct (left_side_whole v yes) as [z E]. rewrite E in *.
      rewrite <- Zlt_Qlt, <- Z.le_succ_l, Zle_Qle, <- Z.add_1_r, inject_Z_plus in truth.
      change (inject_Z 1) with 1 in truth. nra.
  Qed.

  Lemma no_contradiction parts : Forall is_true parts -> is_contradiction (is_whole p) (numbered 0 (uppers p)) parts = false.
  Proof.
    intros (weak & strict & whole)%sum_is_true. unfold is_contradiction. destruct least_value as [lowest|] eqn:L; auto.
    apply (least_value_sound _ y) in L.
    - apply Z.ltb_ge. destruct (is_whole p).
      + specialize (whole eq_refl). enough (gap parts + lowest <= right_side parts)%Z by lia.
        rewrite Zle_Qle, inject_Z_plus. lra.
      + assert (lowest <= right_side parts)%Z by (rewrite Zle_Qle; lra).
        assert (0 < gap parts -> lowest < right_side parts)%Z by (intros ?%strict; rewrite Zlt_Qlt; lra). lia.
    - intro. apply solution.
    - intros key upper E. apply solution. rewrite <- lookup_eq. unfold lookup, fetch.
      replace (N.succ_pos (Pos.pred_N key)) with key. now rewrite E.
      pose proof (N.succ_pos_spec (Pos.pred_N key)) as H. rewrite N.succ_pos_pred in H. congruence.
  Qed.

  (** Each variable that stands for an inequality is true exactly if that holds. *)
  Definition goes_with (meanings : trie inequality) (a : positive -> bool) : Prop :=
    forall v e, get v meanings = Some e -> a v = obeys x e.

  Theorem is_lemma_sound meanings a f : goes_with meanings a -> is_lemma p meanings f = true -> satisfied a (clause_of f).
  Proof.
    intros means H. destruct f as [literals for_literals rows for_rows]. apply not_false_iff_true. intro none.
    unfold is_lemma in H. rewrite no_contradiction in H. easy. apply Forall_forall. unfold is_true.
    intros e [([z k] & Hz%in_combine_l & He)%in_flat_map|([u k] & <- & _)%in_map_iff]%in_app_or.
    - assert (is_false : truth a (of_number z) = false).
      { apply not_true_iff_false. intro. apply not_true_iff_false in none. apply none, existsb_exists.
        exists (of_number z). split; auto. now apply in_map. }
      unfold negation in He. cbn [fst snd] in He. destruct get eqn:G; [|easy]. destruct He as [<-|[]]. cbn [fst snd].
      rewrite <- (means _ _ G). destruct (of_number z); auto. now apply negb_false_iff.
    - cbn [fst snd]. rewrite lookup_eq. destruct (nth_in_or_default (N.to_nat u) (constraints p) ([], 0%Z)) as [| ->].
      now apply solution. reflexivity.
  Qed.
End Solution.

(** ** The rule *)

(** The proof's own inequalities, which take the next variables in turn; its lemmas; and its steps. *)
Inductive lemma_proof := WithLemmas (inequalities : list inequality) (lemmas : list farkas) (steps : list lemma).

Fixpoint stand_for (next : positive) (inequalities : list inequality) (meanings : trie inequality) : trie inequality :=
  match inequalities with [] => meanings | e :: rest => stand_for (Pos.succ next) rest (put next e meanings) end.

(** [given] says what some of the formula's variables stand for. [next] is its first unused variable. *)
Definition refutes_with_lemmas (p : linear_program) (formula : list clause) (next : positive)
    (given : list (positive * inequality)) (proof : lemma_proof) : bool :=
  let (inequalities, lemmas, steps) := proof in
  let meanings := stand_for next inequalities (fold_right (fun e => put (fst e) (snd e)) Leaf given) in
  forallb (forallb (fun l => variable l <? next)%positive) formula &&
  forallb (is_lemma p meanings) lemmas &&
  refutes (formula ++ map clause_of lemmas) steps.

Lemma stand_for_sound x inequalities : forall next meanings a, goes_with x meanings a ->
  exists b, goes_with x (stand_for next inequalities meanings) b /\ forall v, (v < next)%positive -> b v = a v.
Proof.
  induction inequalities as [|e rest IH]; intros next meanings a means. now exists a.
  destruct (IH (Pos.succ next) (put next e meanings) (fun v => if (v =? next)%positive then obeys x e else a v))
    as (b & ? & same).
  - intros v f. rewrite get_put. destruct Pos.eqb; auto. congruence.
  - exists b. split; auto. intros v ?. rewrite same by lia. destruct (Pos.eqb_spec v next); auto. lia.
Qed.

(** No solution of the program goes with a model of the formula. *)
Theorem refutes_with_lemmas_sound p formula next given proof x a :
  refutes_with_lemmas p formula next given proof = true -> solves p x ->
  (forall v e, In (v, e) given -> a v = obeys x e) -> ~ Forall (satisfied a) formula.
Proof.
  destruct proof as [inequalities lemmas steps]. intros [[old proved]%andb_prop refuted]%andb_prop solution means model.
  set (start := fold_right _ Leaf given) in proved. destruct (stand_for_sound x inequalities next start a) as (b & goes & same).
  { clear - means. unfold start. intros v e. induction given as [|[w f] given IH]; cbn [fold_right fst snd]. now rewrite get_leaf.
    rewrite get_put. destruct (Pos.eqb_spec v w) as [->|]; [intros [= <-]|]; auto with datatypes. }
  apply (refutes_sound b _ _ refuted), Forall_app. split.
  - rewrite Forall_forall in *. intros c Hc. destruct (proj1 (existsb_exists _ _) (model c Hc)) as (l & Hl & ?).
    apply existsb_exists. exists l. split; auto.
    apply (forallb_In _ _ _ (forallb_In _ _ _ old Hc)), Pos.ltb_lt, same in Hl. destruct l; cbn in *; congruence.
  - apply Forall_map. revert proved. apply forallb_Forall. intro f. now apply is_lemma_sound with x.
Qed.

(** With no formula of its own, the rule shows that the program has no solution. *)
Definition is_infeasible (p : linear_program) : lemma_proof -> bool := refutes_with_lemmas p [[TRUE]] 2 [].

Corollary is_infeasible_sound p proof x : is_infeasible p proof = true -> ~ solves p x.
Proof.
  intros H solution. apply (refutes_with_lemmas_sound _ _ _ _ _ x (fun _ => true) H solution). easy. repeat constructor.
Qed.

Lemma obeys_whole (x : N -> Z) e : (dot x (fst e) <= snd e)%Z -> obeys (fun u => inject_Z (x u)) e = true.
Proof.
  rewrite Zle_Qle. intro H. apply Qle_bool_iff. eapply Qle_trans, H. clear H. unfold left_side, dot.
  induction (fst e) as [|f v IH]. apply Qle_refl. rewrite sum_cons, total_cons, inject_Z_plus, inject_Z_mult. lra.
Qed.
