Adt boolean
Interface
  Sorts bool;
  Generators
    true : bool;
    false : bool;
  Operations
    not : bool -> bool;
    and : bool, bool -> bool;
    or : bool, bool -> bool;
Body
  Axioms
    not(true) = false;
    not(false) = true;
    and(true, $b) = $b;
    and(false, $b) = false;
    or(true, $b) = true;
    or(false, $b) = $b;
  Variables
    b : bool;
