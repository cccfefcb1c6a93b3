// A tree's language as a regular expression. Parallel and or have no operator there, so such a subtree becomes a
// minimal automaton (Moore, 1956), whose states are then eliminated one by one (Brzozowski and McCluskey, 1963).
import { VisibleSteps } from '../petri/visible-steps.js';
import { type Monitor, unmonitored } from '../plugin/context.js';
import { SluiceError } from '../plugin/errors.js';
import { foldTree } from './fold.js';
import { treeLeaves } from './measures.js';
import type { ProcessTree } from './process-tree.js';
import { treeToNet } from './tree-net.js';

const MOST_CHARACTERS = 1_000_000;
const MOST_STATES = 2000;
const PLAIN = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'];
/** Further symbols are Chinese characters, which are letters of one code unit each. */
const [FIRST_EXTRA, EXTRAS] = [0x4e00, 20_000];

/** A pattern that matches exactly a tree's traces, when each activity is written as its symbol. */
export interface TreePattern {
  readonly pattern: string;
  /** A character for each activity. */
  readonly symbols: Readonly<Record<string, string>>;
}

/** It throws if the pattern would pass a million characters, or a concurrent part has more than 2,000 states. */
export function treeRegex(tree: ProcessTree, monitor: Monitor = unmonitored): TreePattern {
  const symbols = symbolsOf(tree);
  // Lazy, because only the outermost concurrent subtrees need an automaton.
  const force = (part: string | ProcessTree) =>
    typeof part === 'string' ? part : viaAutomaton(part, symbols, monitor);
  const whole = foldTree(tree).reduce<string | ProcessTree>((node, children) => {
    if (node.operator === null) return node.label === null ? '' : (symbols.get(node.label) ?? '');
    if (node.operator === 'parallel' || node.operator === 'or') return node;
    const parts = children.map(force);
    if (node.operator === 'sequence') return checked(parts.reduce((a, b) => a + b));
    if (node.operator === 'choice') return either(parts);
    const back = either(parts.slice(1));
    return checked(back === '' ? `(?:${parts[0]})+` : parts[0] + repeated(back + parts[0]));
  });
  return { pattern: `^${force(whole)}$`, symbols: Object.fromEntries(symbols) };
}

function symbolsOf(tree: ProcessTree): Map<string, string> {
  const labels = new Set(treeLeaves(tree).flatMap(({ label }) => label ?? []));
  if (labels.size > EXTRAS) throw tooLarge(`more than ${EXTRAS} symbols`);
  const free = PLAIN.filter((symbol) => !labels.has(symbol));
  let extra = FIRST_EXTRA;
  const symbolOf = (label: string) => (PLAIN.includes(label) ? label : (free.shift() ?? String.fromCharCode(extra++)));
  return new Map([...labels].map((label) => [label, symbolOf(label)]));
}

function tooLarge(need: string): SluiceError {
  return new SluiceError(
    `The tree's regular expression needs ${need}, which is the limit.\nUse align or net-language.`,
  );
}

function checked(pattern: string): string {
  if (pattern.length > MOST_CHARACTERS) throw tooLarge('more than a million characters');
  return pattern;
}

function either(parts: readonly string[]): string {
  return parts.length === 1 ? parts[0] : checked(`(?:${parts.reduce((a, b) => `${a}|${b}`)})`);
}

function repeated(pattern: string): string {
  return pattern.length > 1 ? `(?:${pattern})*` : pattern && `${pattern}*`;
}

function viaAutomaton(tree: ProcessTree, symbols: ReadonlyMap<string, string>, monitor: Monitor): string {
  const steps = new VisibleSteps(treeToNet(tree), { monitor });
  const subsets = [[0]];
  const numbers = new Map([['0', 0]]);
  const targets: number[][] = [];
  for (const subset of subsets) {
    monitor.checkpoint();
    targets.push(
      steps.labels.map((label) => {
        const next = steps.afterAny(subset, label);
        if (next.length > 0 && !numbers.has(String(next))) numbers.set(String(next), subsets.push(next) - 1);
        if (subsets.length > MOST_STATES) throw tooLarge(`more than ${MOST_STATES} states for one concurrent part`);
        return numbers.get(String(next)) ?? -1;
      }),
    );
  }
  const accepts = subsets.map((subset) => subset.some((state) => steps.ending(state)));
  const classes = equivalenceClasses(targets, accepts);
  const automaton = new Eliminator();
  automaton.add(START, classes[0], '');
  for (const [state, row] of targets.entries()) {
    if (classes[state] !== state) continue;
    if (accepts[state]) automaton.add(state, END, '');
    for (const [label, to] of row.entries()) {
      if (to >= 0) automaton.add(state, classes[to], symbols.get(steps.labels[label]) ?? '');
    }
  }
  return automaton.run(monitor);
}

/** For each state, the first one that accepts the same words. */
function equivalenceClasses(targets: readonly number[][], accepts: readonly boolean[]): number[] {
  for (let classes = accepts.map(Number), count = 0; ; ) {
    const firsts = new Map<string, number>();
    const known = classes;
    classes = targets.map((row, state) => {
      const key = `${known[state]} ${row.map((to) => known[to])}`;
      if (!firsts.has(key)) firsts.set(key, state);
      return firsts.get(key) ?? state;
    });
    if (firsts.size === count) return classes;
    count = firsts.size;
  }
}

const [START, END] = [-1, -2];

/** An automaton with patterns on its edges. */
class Eliminator {
  private readonly states = new Map<number, { from: Map<number, string>; to: Map<number, string> }>();

  add(from: number, to: number, pattern: string): void {
    const known = this.edges(from).to.get(to);
    const both = known === undefined ? checked(pattern) : either([known, pattern]);
    this.edges(from).to.set(to, both);
    this.edges(to).from.set(from, both);
  }

  run(monitor: Monitor): string {
    while (this.states.size > 2) {
      monitor.checkpoint();
      const growths = [...this.states.keys()].filter((state) => state >= 0).map((state) => [state, this.growth(state)]);
      const [state, growth] = growths.reduce((a, b) => (b[1] < a[1] ? b : a));
      if (growth > MOST_CHARACTERS) throw tooLarge('more than a million characters');
      const { from, to } = this.edges(state);
      const loop = repeated(to.get(state) ?? '');
      for (const before of [...from.keys()]) this.edges(before).to.delete(state);
      for (const after of [...to.keys(), state]) this.edges(after).from.delete(state);
      this.states.delete(state);
      for (const [before, head] of from) for (const [after, tail] of to) this.add(before, after, head + loop + tail);
    }
    return this.edges(START).to.get(END) ?? '';
  }

  /** About how many characters are copied if the state goes. */
  private growth(state: number): number {
    const { from, to } = this.edges(state);
    const total = (edges: Map<number, string>) => [...edges.values()].reduce((sum, { length }) => sum + length, 0);
    return total(from) * (to.size - 1) + total(to) * (from.size - 1);
  }

  private edges(state: number) {
    const edges = this.states.get(state) ?? { from: new Map<number, string>(), to: new Map<number, string>() };
    this.states.set(state, edges);
    return edges;
  }
}
