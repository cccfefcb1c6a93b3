// Dining philosophers who take either fork first, as in the Model Checking Contest: 3^n markings.

/** As the text of an .apn file, and of the seats.spec that it imports. */
export function algebraicPhilosophers(count) {
  const seats = Array.from({ length: count }, (_, index) => `seat${index}`);
  const spec = `Adt Seats Interface Sorts seat; Generators ${seats.join(', ')} : seat; Operations left : seat -> seat;
Body Axioms ${seats.map((seat, index) => `left(${seat}) = ${seats.at(index - 1)};`).join(' ')}`;
  const net = `import "seats.spec"
Net Philosophers
Places think, fork : seat = [${seats}]; hasLeft, hasRight, eat : seat;
Transitions
  leftFirst : think[$p], fork[left($p)] -> hasLeft[$p];
  rightFirst : think[$p], fork[$p] -> hasRight[$p];
  thenRight : hasLeft[$p], fork[$p] -> eat[$p];
  thenLeft : hasRight[$p], fork[left($p)] -> eat[$p];
  done : eat[$p] -> think[$p], fork[$p, left($p)];
Variables p : seat;`;
  return { spec, net };
}

/** As the data of a place/transition net. */
export function plainPhilosophers(count) {
  const net = { places: [], transitions: [], arcs: [], initial: {} };
  for (let seat = 0; seat < count; seat++) {
    const [think, own, hasLeft, hasRight, eat] = ['think', 'fork', 'hasLeft', 'hasRight', 'eat'].map(
      (name) => name + seat,
    );
    const left = `fork${(seat + count - 1) % count}`;
    net.places.push(...[think, own, hasLeft, hasRight, eat].map((id) => ({ id })));
    Object.assign(net.initial, { [think]: 1, [own]: 1 });
    const moves = [
      [[think, left], [hasLeft]],
      [[think, own], [hasRight]],
      [[hasLeft, own], [eat]],
      [[hasRight, left], [eat]],
      [[eat], [think, own, left]],
    ];
    for (const [inputs, outputs] of moves) {
      const id = `t${net.transitions.length}`;
      net.transitions.push({ id, label: id });
      net.arcs.push(...inputs.map((from) => ({ from, to: id })), ...outputs.map((to) => ({ from: id, to })));
    }
  }
  return net;
}
