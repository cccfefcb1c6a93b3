import { type Column, PAGE_SIZE } from './column.js';
import { PageReader } from './page-reader.js';

/** The cases that share one sequence of activities. */
export interface Variant {
  readonly activities: readonly string[];
  /** The same sequence, as indices into `log.activities`. */
  readonly codes: Int32Array;
  /** How many cases follow it. */
  readonly cases: number;
  /** Their indices in the log, ascending. */
  readonly caseIndices: readonly number[];
}

const MOST_IN_SLAB = 1 << 18;

interface Group {
  readonly number: number;
  readonly codes: Int32Array;
  readonly sameHash?: Group;
  cases: number;
}

/** Groups cases by their activities: most frequent first, then by first appearance. */
export function findVariants(offsets: Column, codes: Column, names: readonly string[]): readonly Variant[] {
  const groups = new Groups();
  const groupOfCase = groupCases(offsets, codes, groups);
  // Arrays that grew case by case would leave twice their size behind as garbage.
  const caseIndices = groups.all.map(({ cases }) => new Array<number>(cases));
  const filled = new Int32Array(caseIndices.length);
  for (let index = 0; index < groupOfCase.length; index++)
    caseIndices[groupOfCase[index]][filled[groupOfCase[index]]++] = index;
  const variants = groups.all
    .sort((a, b) => b.cases - a.cases)
    .map(({ number, codes, cases }) => ({
      activities: Object.freeze(spell(codes, names)),
      codes,
      cases,
      caseIndices: caseIndices[number],
    }));
  // Every step shares these, so one that sorts them in place must fail, and not mislead the others.
  return Object.freeze(variants);
}

/** How many variants `findVariants` would give. */
export function countVariants(offsets: Column, codes: Column): number {
  const groups = new Groups();
  groupCases(offsets, codes, groups);
  return groups.all.length;
}

function groupCases(offsets: Column, codes: Column, groups: Groups): Int32Array {
  const groupOfCase = new Int32Array(offsets.length - 1);
  const reader = new PageReader(codes);
  // It holds the codes of the events from `first` up to `last`.
  let window = new Int32Array(0);
  let first = 0;
  let last = 0;
  for (let index = 0, start = offsets.get(0); index < groupOfCase.length; index++) {
    const end = offsets.get(index + 1);
    if (end > last) {
      const kept = window.subarray(Math.min(start, last) - first, last - first);
      first = Math.min(start, last);
      if (end - first + PAGE_SIZE > window.length) window = new Int32Array(2 * (end - first + PAGE_SIZE));
      window.set(kept);
      for (; last < end; last += PAGE_SIZE) reader.copy(last / PAGE_SIZE, window.subarray(last - first));
    }
    groupOfCase[index] = groups.add(window, start - first, end - first);
    start = end;
  }
  return groupOfCase;
}

class Groups {
  readonly all: Group[] = [];
  private readonly byHash = new Map<number, Group>();
  private slab = new Int32Array(0);
  private used = 0;

  /** Counts a case with these codes, and gives the number of its group. */
  add(codes: Int32Array, from: number, to: number): number {
    let hash = to - from;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ codes[at], 0x9e3779b1) ^ (hash >>> 15);
    let group = this.byHash.get(hash);
    while (group && !isSame(group.codes, codes, from, to)) group = group.sameHash;
    if (!group) {
      group = { number: this.all.length, codes: this.copy(codes, from, to), sameHash: this.byHash.get(hash), cases: 0 };
      this.byHash.set(hash, group);
      this.all.push(group);
    }
    group.cases++;
    return group.number;
  }

  /** A buffer for each variant would cost more than its codes do. */
  private copy(codes: Int32Array, from: number, to: number): Int32Array {
    if (this.used + to - from > this.slab.length) {
      this.slab = new Int32Array(Math.max(to - from, Math.min(2 * this.slab.length + 256, MOST_IN_SLAB)));
      this.used = 0;
    }
    const start = this.used;
    for (let at = from; at < to; at++) this.slab[this.used++] = codes[at];
    return this.slab.subarray(start, this.used);
  }
}

function isSame(known: Int32Array, codes: Int32Array, from: number, to: number): boolean {
  if (known.length !== to - from) return false;
  for (let at = 0; at < known.length; at++) if (known[at] !== codes[from + at]) return false;
  return true;
}

function spell(codes: Int32Array, names: readonly string[]): string[] {
  const activities = new Array<string>(codes.length);
  for (let i = 0; i < codes.length; i++) activities[i] = names[codes[i]];
  return activities;
}
