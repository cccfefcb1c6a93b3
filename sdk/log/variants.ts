import type { Column } from './column.js';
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

interface Group {
  readonly codes: Int32Array;
  readonly caseIndices: number[];
  readonly sameHash?: Group;
}

/** Groups cases by their activities: most frequent first, then by first appearance. */
export function findVariants(offsets: Column, codes: Column, names: readonly string[]): Variant[] {
  const byHash = new Map<number, Group>();
  const groups: Group[] = [];
  let trace = new Int32Array(64);
  const reader = new PageReader(codes);
  let page: Float64Array = new Float64Array(0);
  let [pagesRead, at] = [0, offsets.get(0)];
  for (let index = 0; index + 1 < offsets.length; index++) {
    const start = offsets.get(index);
    const length = offsets.get(index + 1) - start;
    if (length > trace.length) trace = new Int32Array(length * 2);
    let hash = length;
    for (let i = 0; i < length; i++) {
      while (at >= page.length) {
        at -= page.length;
        page = reader.page(pagesRead++);
      }
      trace[i] = page[at++];
      hash = Math.imul(hash ^ trace[i], 0x9e3779b1) ^ (hash >>> 15);
    }
    let group = byHash.get(hash);
    while (group && !isSame(group.codes, trace, length)) group = group.sameHash;
    if (!group) {
      group = { codes: trace.slice(0, length), caseIndices: [], sameHash: byHash.get(hash) };
      byHash.set(hash, group);
      groups.push(group);
    }
    group.caseIndices.push(index);
  }
  return groups
    .sort((a, b) => b.caseIndices.length - a.caseIndices.length)
    .map(({ codes, caseIndices }) => ({
      activities: spell(codes, names),
      codes,
      cases: caseIndices.length,
      caseIndices,
    }));
}

function isSame(known: Int32Array, trace: Int32Array, length: number): boolean {
  if (known.length !== length) return false;
  for (let i = 0; i < length; i++) if (known[i] !== trace[i]) return false;
  return true;
}

function spell(codes: Int32Array, names: readonly string[]): string[] {
  const activities = new Array<string>(codes.length);
  for (let i = 0; i < codes.length; i++) activities[i] = names[codes[i]];
  return activities;
}
