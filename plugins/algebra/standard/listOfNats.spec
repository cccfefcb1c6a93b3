import "nat.spec"

Adt listOfNats
Interface
  Sorts list;
  Generators
    empty : list;
    cons : nat, list -> list;
  Operations
    isEmpty : list -> bool;
    head : list -> nat;           // zero for the empty list
    tail : list -> list;          // empty for the empty list
    length : list -> nat;
    append : list, list -> list;
    reverse : list -> list;
    contains : list, nat -> bool;
    remove : list, nat -> list;   // without the first occurrence
Body
  Axioms
    isEmpty(empty) = true;
    isEmpty(cons($n, $l)) = false;
    head(empty) = zero;
    head(cons($n, $l)) = $n;
    tail(empty) = empty;
    tail(cons($n, $l)) = $l;
    length(empty) = zero;
    length(cons($n, $l)) = suc(length($l));
    append(empty, $k) = $k;
    append(cons($n, $l), $k) = cons($n, append($l, $k));
    reverse(empty) = empty;
    reverse(cons($n, $l)) = append(reverse($l), cons($n, empty));
    contains(empty, $m) = false;
    $n = $m => contains(cons($n, $l), $m) = true;
    $n != $m => contains(cons($n, $l), $m) = contains($l, $m);
    remove(empty, $m) = empty;
    $n = $m => remove(cons($n, $l), $m) = $l;
    $n != $m => remove(cons($n, $l), $m) = cons($n, remove($l, $m));
  Variables
    n, m : nat;
    l, k : list;
