import "boolean.spec"

Adt nat
Interface
  Sorts nat;
  Generators
    zero : nat;
    suc : nat -> nat;
  Operations
    dec : nat -> nat;         // stops at zero
    plus : nat, nat -> nat;
    minus : nat, nat -> nat;  // stops at zero
    times : nat, nat -> nat;
    lt : nat, nat -> bool;
Body
  Axioms
    dec(zero) = zero;
    dec(suc($x)) = $x;
    plus(zero, $y) = $y;
    plus(suc($x), $y) = suc(plus($x, $y));
    minus($x, zero) = $x;
    minus(zero, suc($y)) = zero;
    minus(suc($x), suc($y)) = minus($x, $y);
    times(zero, $y) = zero;
    times(suc($x), $y) = plus($y, times($x, $y));
    lt($x, zero) = false;
    lt(zero, suc($y)) = true;
    lt(suc($x), suc($y)) = lt($x, $y);
  Variables
    x, y : nat;
