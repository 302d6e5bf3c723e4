(** Long parts of the evidence are written as bytes, which Coq reads several times sooner than numerals.

    Nothing is proved here, as the checker is sound whatever its evidence is. *)

From Coq Require Strings.Byte.
From Chorecert Require Export Lemmas.

Inductive block := Block (b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13 b14 b15 : Byte.byte).

Definition bytes_of (b : block) : list Byte.byte :=
  let (b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15) := b in
  [b0; b1; b2; b3; b4; b5; b6; b7; b8; b9; b10; b11; b12; b13; b14; b15].

(** A number is its digits to base 128, from the highest, with 128 added to all but the last.
    The number 0 ends a list. What follows the last list is padding. *)
Fixpoint read_lists (bytes : list Byte.byte) (higher : N) (so_far : list positive) : list (list positive) :=
  match bytes with
  | [] => []
  | b :: bytes =>
      let digit := Byte.to_N b in
      if (digit <? 128)%N then
        match (128 * higher + digit)%N with
        | N0 => rev_append so_far [] :: read_lists bytes 0 []
        | Npos p => read_lists bytes 0 (p :: so_far)
        end
      else read_lists bytes (128 * higher + (digit - 128)) so_far
  end.

Definition unpack {A} (read : list (list positive) -> list A) (pieces : list (list block)) : list A :=
  flat_map (fun blocks => read (read_lists (flat_map bytes_of blocks) 0 [])) pieces.

(** A number z of either sign is written as 2z if it is positive, and otherwise as 1 - 2z. One from 0 is raised by 1. *)
Definition with_sign (p : positive) : Z := match p with xH => 0%Z | xO p => Zpos p | xI p => Zneg p end.

Fixpoint read_steps (lists : list (list positive)) : list lemma :=
  match lists with
  | literals :: hints :: rest => Lemma (map with_sign literals) hints :: read_steps rest
  | _ => []
  end.

Fixpoint read_inequalities (lists : list (list positive)) : list inequality :=
  match lists with
  | unknowns :: factors :: [bound] :: rest =>
      (combine (map Pos.pred_N unknowns) (map with_sign factors), with_sign bound) :: read_inequalities rest
  | _ => []
  end.

Fixpoint read_lemmas (lists : list (list positive)) : list farkas :=
  match lists with
  | literals :: for_literals :: rows :: for_rows :: rest =>
      Farkas (map with_sign literals) for_literals (map Pos.pred_N rows) for_rows :: read_lemmas rest
  | _ => []
  end.
