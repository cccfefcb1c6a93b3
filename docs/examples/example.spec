// A queue of ticket numbers.
import "nat.spec"

Adt Queue
Interface
  Sorts queue;
  Generators
    nobody : queue;
    before : nat, queue -> queue;
  Operations
    join : queue, nat -> queue;
    size : queue -> nat;
Body
  Axioms
    join(nobody, $n) = before($n, nobody);
    join(before($m, $q), $n) = before($m, join($q, $n));
    size(nobody) = zero;
    size(before($m, $q)) = suc(size($q));
  Variables
    m, n : nat;
    q : queue;
