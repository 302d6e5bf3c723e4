(** The proof rules, which show that "these items do not fit". *)

From Chorecert Require Export Branch Counting Program.

Inductive proof_rule :=
| Only (items : list N) (inner : proof_rule)
| Marginals (inner : proof_rule)
| ByBranch (members : list (list N)) (weights held : list N) (methods : list method) (steps : list step)
| ByCounting
| ByClauses (steps : list lemma)
| ByLemmas (types : list (list N)) (weights : list N) (pairs : list (N * N)) (proof : lemma_proof).

(** A question on containers alone has no takers, so lemmas prove nothing about it. *)
Fixpoint by_rule (r : proof_rule) (q : question) (T : list N) : bool :=
  match r with
  | Only items inner => distinct items && subset items T && by_rule inner q items
  | Marginals inner => by_rule inner (merge (each_container (marginals T) q)) T
  | ByBranch members weights held methods steps => by_branch (capped q T) T members weights held methods steps
  | ByCounting => by_counting (capped q T) T
  | ByClauses steps => by_clauses (capped q T) T steps
  | ByLemmas _ _ _ _ => false
  end.

Definition rules_out (r : proof_rule) (q : question) (T : list N) : bool := by_rule r (merge q) T.

Theorem rules_out_sound r q T : NoDup T -> rules_out r q T = true -> ~ fits q T.
Proof.
  intros D H F%fits_merge. unfold rules_out in H. revert T D H F. generalize (merge q). clear q.
  induction r; cbn [by_rule]; intros q T D H F; destruct (fits_ordered _ _ F) as (P & packed & sorted).
  - split_checks. apply (IHr q items); eauto using distinct_NoDup, fits_incl, subset_incl.
  - apply (IHr _ _ D H). now apply fits_merge, fits_marginals.
  - now apply (by_branch_sound _ _ _ _ _ _ _ P H).
  - now apply (by_counting_sound _ _ P D H).
  - now apply (by_clauses_sound _ _ _ P D H).
  - easy.
Qed.

(** Only lemmas look at the takers' rules. The others refute the question with those dropped. *)
Definition none_shares_out (r : proof_rule) (m : N) (s : sharing) (T : list N) : bool :=
  match r with
  | ByLemmas types weights pairs proof => by_lemmas T types s weights pairs proof
  | _ => rules_out r (pooled m s) T
  end.

Theorem none_shares_out_sound r m s T X : is_set m T -> none_shares_out r m s T = true -> ~ shares_out s T X.
Proof.
  intros HT H. pose proof (proj1 HT) as D. destruct r; try (intro; eapply (rules_out_sound _ _ _ D H), pooled_fits; eassumption).
  apply (by_lemmas_sound _ _ _ _ _ _ _ D H).
Qed.
