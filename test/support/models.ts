// Random models, and slow answers that follow the definitions, to test the fast algorithms against.
import { type Marking, NetBuilder, type Operator, type PetriNet, ProcessTree, seededRandom } from 'sluice-pm/sdk';

/** Whole numbers below a bound. */
export type Dice = (bound: number) => number;

export function diceOf(seed: number): Dice {
  const random = seededRandom(seed);
  return (bound) => Math.floor(random() * bound);
}

export const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

/** A tree over one-letter activities, which repeat unless `unique` is set. */
export function randomTree(
  seed: number,
  { leaves = 6, unique = false, operators = ['sequence', 'choice', 'parallel', 'loop', 'or'] as Operator[] } = {},
): ProcessTree {
  const dice = diceOf(seed);
  let used = 0;
  const grow = (size: number): ProcessTree => {
    if (size === 1) return ProcessTree.leaf(dice(5) ? String.fromCharCode(97 + (unique ? used++ : dice(4))) : null);
    const sizes = Array.from({ length: size > 2 && dice(3) === 0 ? 3 : 2 }, () => 1);
    for (let left = size - sizes.length; left > 0; left--) sizes[dice(sizes.length)]++;
    return ProcessTree.of(operators[dice(operators.length)], sizes.map(grow));
  };
  return grow(1 + dice(leaves));
}

/** A small net from `p0` to its last place, with weights, silent and duplicate labels. Most are not sound. */
export function randomNet(seed: number): PetriNet {
  const dice = diceOf(seed);
  const net = new NetBuilder();
  const places = Array.from({ length: 3 + dice(4) }, (_, index) => net.addPlace(`p${index}`));
  const last = places.length - 1;
  const some = (first: number, shift: number) =>
    [first, ...(dice(4) ? [] : [dice(last) + shift])].map((i) => places[i]);
  const count = last + dice(4);
  for (let index = 0; index < count; index++) {
    const [from, to] = index < last ? [index, index + 1] : [dice(last), 1 + dice(last)];
    net.connect(some(from, 0), dice(3) ? 'abcd'[dice(4)] : null, some(to, 1));
  }
  return net.markInitial('p0').markFinal(places[last]).build();
}

export function randomTraces(seed: number, { count = 6, length = 6, letters = 'abcde' } = {}): string[] {
  const dice = diceOf(seed);
  const trace = () => Array.from({ length: dice(length + 1) }, () => letters[dice(letters.length)]).join('');
  return Array.from({ length: 1 + dice(count) }, trace);
}

function shuffles(left: string, right: string): string[] {
  if (!left || !right) return [left + right];
  return [
    ...shuffles(left.slice(1), right).map((rest) => left[0] + rest),
    ...shuffles(left, right.slice(1)).map((rest) => right[0] + rest),
  ];
}

/** The traces of a tree over one-letter activities, up to a length, sorted. */
export function wordsOfTree(tree: ProcessTree, most: number): string[] {
  const pairs = (lefts: string[], rights: string[], join = (a: string, b: string) => [a + b]) => [
    ...new Set(lefts.flatMap((a) => rights.flatMap((b) => (a.length + b.length <= most ? join(a, b) : [])))),
  ];
  const words = tree.reduce<string[]>(({ operator, label }, children) => {
    if (operator === null) return [label ?? ''];
    if (operator === 'choice') return children.flat();
    if (operator === 'sequence') return children.reduce((a, b) => pairs(a, b));
    if (operator === 'parallel') return children.reduce((a, b) => pairs(a, b, shuffles));
    if (operator === 'or') return children.reduce((a, b) => a.concat(b, pairs(a, b, shuffles)));
    const rounds = pairs(children.slice(1).flat(), children[0]);
    const all = new Set(children[0]);
    for (const word of all) for (const longer of pairs([word], rounds)) all.add(longer);
    return [...all];
  });
  return [...new Set(words)].sort();
}

/** Every reachable marking by its text, or `undefined` if there are more than `most`. */
export function markingsOf(net: PetriNet, most = 300, from: Marking = net.initial): Map<string, Marking> | undefined {
  const found = new Map([[String(from), from]]);
  for (const marking of found.values()) {
    if (found.size > most) return undefined;
    for (const next of net.enabled(marking).map((step) => net.fire(step, marking))) found.set(String(next), next);
  }
  return found;
}

/** The traces of a bounded net over one-letter activities, up to a length, sorted. */
export function wordsOfNet(net: PetriNet, most: number): string[] {
  const states = new Map([[`:${net.initial}`, { word: '', marking: net.initial }]]);
  const words = new Set<string>();
  for (const { word, marking } of states.values()) {
    if (String(marking) === String(net.final)) words.add(word);
    for (const transition of net.enabled(marking)) {
      const next = { word: word + (transition.label ?? ''), marking: net.fire(transition, marking) };
      if (next.word.length <= most) states.set(`${next.word}:${next.marking}`, next);
    }
  }
  return [...words].sort();
}

/** A net from `i` to `o`, with a transition for each rule such as `p,q a r`. The label `-` is silent. */
export function netOf(...rules: string[]): PetriNet {
  const net = new NetBuilder();
  const places = (list: string) => (list ? list.split(',') : []).map((id) => (net.has(id) ? id : net.addPlace(id)));
  for (const [inputs, label, outputs] of rules.map((rule) => rule.split(' '))) {
    net.connect(places(inputs), label === '-' ? null : label, places(outputs));
  }
  return net.markInitial('i').markFinal('o').build();
}

/** N1 of van der Aalst, "Process mining" (2016). */
export const TEXTBOOK_NET = netOf(
  'i a c1,c2',
  'c1 b c3',
  'c1 c c3',
  'c2 d c4',
  'c3,c4 e c5',
  'c5 f c1,c2',
  'c5 g o',
  'c5 h o',
);
