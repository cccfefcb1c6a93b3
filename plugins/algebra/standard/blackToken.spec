Adt blackToken
Interface
  Sorts blackToken;
  Generators
    token : blackToken;
