import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { unmonitored } from 'sluice-pm/sdk';
import { AlgebraicNet } from '../../plugins/algebra/nets/algebraic-net.js';
import { normalise } from '../../plugins/algebra/rewriting/normal-form.js';
import { withImports } from '../../plugins/algebra/spec/load.js';
import { Specification } from '../../plugins/algebra/spec/specification.js';
import { ROOT } from './command.js';

const library = (name) => readFileSync(join(ROOT, 'plugins/algebra/standard', name), 'utf8');

/** A specification from its text. `files` are those that it may import. */
export async function specOf(text, files = {}, kind = 'Adt') {
  const open = async (path) =>
    basename(path) in files ? { path, chunks: () => [], text: async () => files[basename(path)] } : undefined;
  const root = { file: 'main.spec', text, path: '/main.spec', folder: '/', isStandard: false };
  return new Specification(await withImports(root, kind, library, { open }));
}

export const netOf = async (text, files) => new AlgebraicNet(await specOf(text, files, 'Net'));

/** A specification with lists of numbers, and these operations and axioms. */
export const withAxioms = (operations = '', axioms = '') =>
  specOf(`import "listOfNats.spec" Adt T Interface Operations ${operations} Body Axioms ${axioms}
    Variables x, y, z : nat; l, k : list; b : bool;`);

export const rewrite = (spec, text, { maxSteps = 1e6, trace = false } = {}) =>
  normalise(spec, spec.parseTerm('term', text), maxSteps, trace, unmonitored);

export const numeral = (n) => (n === 0 ? 'zero' : n === 1 ? 'suc(zero)' : `suc^${n}(zero)`);

/** What the built-in operations mean, on JavaScript's numbers, booleans and arrays. */
export const MEANINGS = {
  nat: {
    zero: [[], () => 0],
    suc: [['nat'], (a) => a + 1],
    dec: [['nat'], (a) => Math.max(0, a - 1)],
    plus: [['nat', 'nat'], (a, b) => a + b],
    minus: [['nat', 'nat'], (a, b) => Math.max(0, a - b)],
    times: [['nat', 'nat'], (a, b) => a * b],
    length: [['list'], (l) => l.length],
    head: [['list'], (l) => l[0] ?? 0],
  },
  bool: {
    true: [[], () => true],
    false: [[], () => false],
    not: [['bool'], (a) => !a],
    and: [['bool', 'bool'], (a, b) => a && b],
    or: [['bool', 'bool'], (a, b) => a || b],
    lt: [['nat', 'nat'], (a, b) => a < b],
    isEmpty: [['list'], (l) => l.length === 0],
    contains: [['list', 'nat'], (l, a) => l.includes(a)],
  },
  list: {
    empty: [[], () => []],
    cons: [['nat', 'list'], (a, l) => [a, ...l]],
    tail: [['list'], (l) => l.slice(1)],
    append: [['list', 'list'], (l, k) => [...l, ...k]],
    reverse: [['list'], (l) => l.toReversed()],
    remove: [['list', 'nat'], (l, a) => l.filter((_, index) => index !== l.indexOf(a))],
  },
};

export function valueText(value) {
  if (Array.isArray(value)) return value.reduceRight((rest, item) => `cons(${numeral(item)}, ${rest})`, 'empty');
  return typeof value === 'number' ? numeral(value) : String(value);
}

/** A random term as `{ text, value(variables) }`. `leaves` gives the leaves of each sort in the same form. */
export function randomTerm(random, sort, depth, leaves) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  if (depth === 0 || random() < 0.15) return pick(leaves[sort]);
  const [name, [takes, meaning]] = pick(Object.entries(MEANINGS[sort]));
  const args = takes.map((each) => randomTerm(random, each, depth - 1, leaves));
  const text = args.length > 0 ? `${name}(${args.map((arg) => arg.text).join(', ')})` : name;
  return { text, value: (variables) => meaning(...args.map((arg) => arg.value(variables))) };
}
