(** Quick look-ups and equality tests. Each is proved to agree with the plain function that it replaces.

    A function that builds a table returns a closure, so that [vm_compute] builds the table once. *)

From Chorecert Require Export Basics.

Inductive trie (A : Type) := Leaf | Node (even : trie A) (here : option A) (odd : trie A).
Arguments Leaf {A}.
Arguments Node {A}.

Section Tries.
  Context {A : Type}.

  Fixpoint get (p : positive) (t : trie A) : option A :=
    match t with
    | Leaf => None
    | Node l v r => match p with xH => v | xO p => get p l | xI p => get p r end
    end.

  Fixpoint put (p : positive) (x : A) (t : trie A) : trie A :=
    match t with
    | Leaf => match p with
              | xH => Node Leaf (Some x) Leaf
              | xO p => Node (put p x Leaf) None Leaf
              | xI p => Node Leaf None (put p x Leaf)
              end
    | Node l v r => match p with
                    | xH => Node l (Some x) r
                    | xO p => Node (put p x l) v r
                    | xI p => Node l v (put p x r)
                    end
    end.

  Lemma get_leaf p : get p Leaf = None.
  Proof. now destruct p. Qed.

  Lemma get_put x p : forall q t, get q (put p x t) = if (q =? p)%positive then Some x else get q t.
  Proof. induction p; intros [] []; cbn; rewrite ?IHp, ?get_leaf; reflexivity. Qed.

  Definition fetch (j : N) (t : trie A) : option A := get (N.succ_pos j) t.
  Definition store (j : N) (x : A) (t : trie A) : trie A := put (N.succ_pos j) x t.

  Lemma fetch_store i j x t : fetch i (store j x t) = if (i =? j)%N then Some x else fetch i t.
  Proof.
    unfold fetch, store. rewrite get_put. pose proof (N.succ_pos_spec i). pose proof (N.succ_pos_spec j).
    destruct (Pos.eqb_spec (N.succ_pos i) (N.succ_pos j)), (N.eqb_spec i j); auto; lia.
  Qed.

  Fixpoint numbered (first : N) (l : list A) : trie A :=
    match l with [] => Leaf | x :: l => store first x (numbered (N.succ first) l) end.

  Definition lookup (l : list A) (default : A) : N -> A :=
    let t := numbered 0 l in fun j => match fetch j t with Some x => x | None => default end.

  Lemma lookup_eq l default j : lookup l default j = nth (N.to_nat j) l default.
  Proof.
    unfold lookup. replace j with (0 + N.of_nat (N.to_nat j))%N at 1 by lia.
    generalize (N.to_nat j), 0%N. induction l as [|x l IH]; intros n first; cbn [numbered].
    - unfold fetch. rewrite get_leaf. now destruct n.
    - rewrite fetch_store. destruct (N.eqb_spec (first + N.of_nat n) first), n; try lia; auto.
      cbn [nth]. rewrite <- (IH n (N.succ first)). replace (N.succ first + _)%N with (first + N.of_nat (S n))%N.
      reflexivity. lia.
  Qed.

  Definition tabulate (f : N -> A) (keys : list N) : trie A := fold_right (fun k => store k (f k)) Leaf keys.

  Lemma fetch_tabulate f keys j : fetch j (tabulate f keys) = if mem j keys then Some (f j) else None.
  Proof.
    induction keys as [|k keys IH]. apply get_leaf. cbn [tabulate fold_right mem existsb].
    rewrite fetch_store. destruct (N.eqb_spec j k) as [->|]; auto.
  Qed.

  (** [f], with its values at the keys worked out beforehand. *)
  Definition memo (f : N -> A) (keys : list N) : N -> A :=
    let t := tabulate f keys in fun j => match fetch j t with Some x => x | None => f j end.

  Lemma memo_eq f keys j : memo f keys j = f j.
  Proof. unfold memo. rewrite fetch_tabulate. now destruct mem. Qed.
End Tries.

Definition among (T : list N) : N -> bool :=
  let t := tabulate (fun _ => tt) T in fun j => if fetch j t then true else false.

Lemma among_eq T j : among T j = mem j T.
Proof. unfold among. rewrite fetch_tabulate. now destruct mem. Qed.

Lemma among_In T j : among T j = true <-> In j T.
Proof. rewrite among_eq. apply mem_In. Qed.

Definition subset (U T : list N) : bool := forallb (among T) U.

Lemma subset_incl U T : subset U T = true -> incl U T.
Proof. intros H j Hj. apply among_In. eapply forallb_In; eauto. Qed.

Fixpoint all_new (seen : trie unit) (T : list N) : bool :=
  match T with [] => true | j :: T => if fetch j seen then false else all_new (store j tt seen) T end.
Definition distinct (T : list N) : bool := all_new Leaf T.

Lemma distinct_NoDup T : distinct T = true -> NoDup T.
Proof.
  enough (H : forall seen, all_new seen T = true -> NoDup T /\ forall j, In j T -> fetch j seen = None)
    by apply H.
  induction T as [|j T IH]; cbn [all_new]; intros seen H. split; [constructor|easy].
  destruct (fetch j seen) eqn:E; [easy|]. apply IH in H as [D H]. split.
  - constructor; auto. intro Hj. apply H in Hj. now rewrite fetch_store, N.eqb_refl in Hj.
  - intros i [<-|Hi]; auto. apply H in Hi. rewrite fetch_store in Hi. now destruct N.eqb.
Qed.

Definition is_set_bool (m : N) (T : list N) : bool := distinct T && forallb (fun j => j <? m)%N T.

Lemma is_set_true m T : is_set_bool m T = true -> is_set m T.
Proof.
  unfold is_set_bool. intro. split_checks. split. now apply distinct_NoDup.
  intros j Hj. apply N.ltb_lt. now apply (forallb_In _ _ j H0).
Qed.

Fixpoint unseen (seen : trie unit) (T : list N) : list N :=
  match T with [] => [] | j :: T => if fetch j seen then unseen seen T else j :: unseen (store j tt seen) T end.
Definition unique : list N -> list N := unseen Leaf.

Lemma unique_spec T : NoDup (unique T) /\ forall j, In j (unique T) <-> In j T.
Proof.
  assert (H : forall seen, NoDup (unseen seen T) /\ forall j, In j (unseen seen T) <-> In j T /\ fetch j seen = None).
  { induction T as [|i T IH]; intro seen; cbn [unseen In]. split; [constructor|tauto]. destruct (fetch i seen) eqn:E.
    - destruct (IH seen) as [D H]. split; auto. intro j. rewrite H. intuition congruence.
    - destruct (IH (store i tt seen)) as [D H]. split.
      + constructor; auto. now rewrite H, fetch_store, N.eqb_refl.
      + intro j. cbn [In]. rewrite H, fetch_store. destruct (N.eqb_spec j i); intuition congruence. }
  destruct (H Leaf) as [D same]. split; auto. intro j. unfold unique. rewrite same. unfold fetch. rewrite get_leaf. tauto.
Qed.

(** Lists that cover a set give a split of it: each item goes to the first list that has it. *)
Fixpoint positions (first : N) (lists : list (list N)) : trie N :=
  match lists with [] => Leaf | U :: lists => fold_right (fun j => store j first) (positions (N.succ first) lists) U end.
Definition number_at (t : trie N) (j : N) : N := match fetch j t with Some k => k | None => 0%N end.
Definition position_in (lists : list (list N)) : N -> N := number_at (positions 0 lists).

Lemma position_in_spec lists j : In j (concat lists) ->
  (position_in lists j < size lists)%N /\ In j (list_at lists (position_in lists j)).
Proof.
  intro Hj. enough (H : forall first, exists n, fetch j (positions first lists) = Some (first + N.of_nat n)%N /\
                                               (n < length lists)%nat /\ In j (nth n lists [])).
  { destruct (H 0%N) as (n & E & ? & ?). unfold position_in, number_at, list_at, size. rewrite E, N.add_0_l, Nat2N.id.
    split; auto. lia. }
  induction lists as [|U lists IH]; [easy|]. intro first. cbn [positions length].
  assert (E : forall t, fetch j (fold_right (fun i => store i first) t U) = if mem j U then Some first else fetch j t).
  { clear. induction U as [|i U IH]; auto. intro. cbn [fold_right mem existsb]. rewrite fetch_store, IH. now destruct N.eqb. }
  rewrite E. destruct (mem j U) eqn:M.
  - exists O. rewrite N.add_0_r. repeat split. lia. now apply mem_In.
  - apply in_app_or in Hj as [Hj%mem_In|Hj]. congruence. destruct (IH Hj (N.succ first)) as (n & -> & ? & ?).
    exists (S n). repeat split; auto. f_equal. all: lia.
Qed.

Lemma split_from_lists (lists : list (list N)) : exists X, forall j, In j (concat lists) ->
  (X j < size lists)%N /\ In j (list_at lists (X j)).
Proof. exists (position_in lists). apply position_in_spec. Qed.

Definition amount (t : trie Z) (k : N) : Z := match fetch k t with Some n => n | None => 0%Z end.

(** The amount of each key. *)
Definition tally (v : vector) : N -> Z :=
  amount (fold_right (fun e t => store (fst e) (snd e + amount t (fst e))%Z t) Leaf v).

Lemma tally_eq v k : tally v k = dot (indicator k) v.
Proof.
  unfold tally, dot. induction v as [|[key n] v IH]; cbn [fold_right fst snd].
  - unfold amount, fetch. now rewrite get_leaf.
  - rewrite total_cons, <- IH. unfold amount at 1, indicator. rewrite fetch_store, N.eqb_sym. cbn [fst snd].
    destruct (N.eqb_spec key k) as [->|]. lia. now rewrite Z.mul_0_r.
Qed.

(** Whole numbers from 0, as a function of their place. *)
Definition whole_at (row : list N) : N -> Z := lookup (map Z.of_N row) 0%Z.

Lemma whole_at_eq row j : whole_at row j = Z.of_N (nth (N.to_nat j) row 0%N).
Proof. unfold whole_at. rewrite lookup_eq. apply (map_nth Z.of_N row 0%N). Qed.

Lemma whole_at_nonneg row j : (0 <= whole_at row j)%Z.
Proof. rewrite whole_at_eq. lia. Qed.

(** ** Tests that two things are the very same *)

Definition tests_same {A} (same : A -> A -> bool) : Prop := forall x y, same x y = true -> x = y.

Fixpoint same_list {A} (same : A -> A -> bool) (a b : list A) : bool :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => if same x y then same_list same a b else false
  | _, _ => false
  end.

Lemma same_list_eq {A} (same : A -> A -> bool) : tests_same same -> tests_same (same_list same).
Proof.
  intros H a. induction a as [|x a IH]; intros [|y b]; cbn; try easy.
  destruct (same x y) eqn:E; [|easy]. intro. f_equal; auto.
Qed.

Definition same_items := same_list N.eqb.

Lemma same_items_eq : tests_same same_items.
Proof. apply same_list_eq. intros x y. apply N.eqb_eq. Qed.

Definition same_number (a b : Q) : bool := (Qnum a =? Qnum b)%Z && (Qden a =? Qden b)%positive.

Lemma same_number_eq : tests_same same_number.
Proof. intros [] []. unfold same_number. cbn. rewrite andb_true_iff, Z.eqb_eq, Pos.eqb_eq. now intros [-> ->]. Qed.

Definition same_cost (a b : cost_function) : bool :=
  let same_row := same_list same_number in
  match a, b with
  | Additive r, Additive r' | Table r, Table r' => same_row r r'
  | BinPacking r c, BinPacking r' c' => same_row r r' && same_number c c'
  | JobScheduling r s, JobScheduling r' s' => same_row r r' && same_row s s'
  | UnrelatedMachines t, UnrelatedMachines t' => same_list same_row t t'
  | Coverage g w, Coverage g' w' => same_list same_items g g' && same_row w w'
  | _, _ => false
  end.

Lemma same_cost_eq : tests_same same_cost.
Proof.
  pose proof (same_list_eq _ same_number_eq) as row.
  pose proof (same_list_eq _ row) as rows. pose proof (same_list_eq _ same_items_eq) as groups.
  intros [] []; cbn; try easy; intro; split_checks; f_equal; auto. now apply same_number_eq.
Qed.
