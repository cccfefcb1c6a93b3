import { SluiceError } from 'sluice-pm/sdk';
import type { Specification } from '../spec/specification.js';
import { MAX_TIMES, type Operator, type Term, tooManyTimes } from '../spec/term.js';
import { Cells, FIELDS } from './cells.js';

const MAX_TEXT = 10_000_000;

/**
 * Normal forms as integers. Each is stored once, so equal terms are equal numbers. A term's tag is twice its operator's
 * index, plus 1 if it is a value: made of generators alone. An operator with one argument has its repeats as a field.
 */
export class Heap {
  readonly operators: Operator[];
  readonly table: Cells;
  /** Whether any operation has stayed stuck, even if only on the way to a value. */
  hasStuck = false;
  private readonly pair = new Int32Array(2);

  constructor(private readonly spec: Specification) {
    this.operators = [...spec.operators];
    this.table = new Cells((tag) => {
      const arity = this.operators[tag >> 1].takes.length;
      return arity === 1 ? 2 : arity;
    });
  }

  /** An operator over the terms `source[at…]`. */
  make(index: number, source: Int32Array, at: number): number {
    const { takes, isGenerator } = this.operators[index];
    if (!isGenerator) this.hasStuck = true;
    if (takes.length === 1) return this.wrap(index, source[at], 1);
    const { cells } = this.table;
    let isValue = isGenerator ? 1 : 0;
    let newest = 0;
    for (let position = 0; position < takes.length; position++) {
      isValue &= cells[source[at + position]];
      newest = Math.max(newest, source[at + position]);
    }
    const tag = index * 2 + isValue;
    return newest
      ? this.table.findAbove(newest, tag, source, at, takes.length)
      : this.table.find(tag, source, at, 0, true);
  }

  wrap(index: number, inner: number, times: number): number {
    const { pair, table } = this;
    const { cells } = table;
    const isRun = cells[inner] >> 1 === index;
    const total = isRun ? times + cells[inner + FIELDS + 1] : times;
    if (total > MAX_TIMES) throw tooManyTimes(this.operators[index]);
    pair[0] = isRun ? cells[inner + FIELDS] : inner;
    pair[1] = total;
    return table.find(index * 2 + (this.operators[index].isGenerator ? cells[inner] & 1 : 0), pair, 0, 2, true);
  }

  /** What is left when some of the repeats at a term's head are taken off. */
  peel(term: number, times: number): number {
    const { pair, table } = this;
    const { cells } = table;
    pair[0] = cells[term + FIELDS];
    pair[1] = cells[term + FIELDS + 1] - times;
    return pair[1] === 0 ? pair[0] : table.find(cells[term], pair, 0, 2, true);
  }

  /** A constant that no axiom knows, to stand for a variable. */
  unknown({ name, sort }: Term): number {
    const index = this.operators.length;
    this.operators.push({ index, name: `$${name}`, takes: [], sort, isGenerator: false });
    return this.make(index, this.pair, 0);
  }

  operatorOf(term: number): Operator {
    return this.operators[this.table.cells[term] >> 1];
  }

  timesOf(term: number): number {
    return this.operatorOf(term).takes.length === 1 ? this.table.cells[term + FIELDS + 1] : 1;
  }

  /** A term's arguments, below some of the repeats at its head. */
  inside(term: number, times: number): number[] {
    const { length } = this.operatorOf(term).takes;
    return length === 1
      ? [this.peel(term, times)]
      : [...this.table.cells.subarray(term + FIELDS, term + FIELDS + length)];
  }

  isValue(term: number): boolean {
    return (this.table.cells[term] & 1) === 1;
  }

  /** Whether two terms differ whatever the stuck operations in them might mean. */
  areApart(first: number, second: number): boolean {
    if (first === second || (this.isValue(first) && this.isValue(second))) return first !== second;
    const pending = new Map([[`${first} ${second}`, [first, second]]]);
    for (const [a, b] of pending.values()) {
      if (a === b) continue;
      if (this.isValue(a) && this.isValue(b)) return true;
      const [left, right] = [this.operatorOf(a), this.operatorOf(b)];
      if (!this.spec.isFree(left) || !this.spec.isFree(right)) continue;
      if (left !== right) return true;
      const times = Math.min(this.timesOf(a), this.timesOf(b));
      const others = this.inside(b, times);
      for (const [position, arg] of this.inside(a, times).entries())
        pending.set(`${arg} ${others[position]}`, [arg, others[position]]);
    }
    return false;
  }

  /** Whether `a = b`, or with `equal` false `a != b`; `undefined` if stuck operations leave it open. */
  decide(a: number, b: number, equal: boolean): boolean | undefined {
    if (a === b) return equal;
    return this.areApart(a, b) ? !equal : undefined;
  }

  /** Cut off with `…` after `most` characters, if that is given. */
  text(term: number, most?: number): string {
    const pending: (number | string)[] = [term];
    let text = '';
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (text.length > (most ?? MAX_TEXT)) {
        if (most) return `${text.slice(0, most)}…`;
        throw new SluiceError(`The result is longer than ${MAX_TEXT} characters, the limit for printing a term.`);
      }
      if (typeof next === 'string') {
        text += next;
        continue;
      }
      const times = this.timesOf(next);
      const args = this.inside(next, times);
      text += `${this.operatorOf(next).name}${times > 1 ? `^${times}` : ''}${args.length > 0 ? '(' : ''}`;
      for (const [position, arg] of args.reverse().entries()) pending.push(position === 0 ? ')' : ', ', arg);
    }
    return text;
  }
}
