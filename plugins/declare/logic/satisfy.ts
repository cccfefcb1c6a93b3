// Whether rules can all be met, by a search of the product of their automata: Di Ciccio, Maggi, Montali and Mendling,
// "Resolving inconsistencies and redundancies in declarative process models" (2017).
import { type Monitor, unmonitored } from 'sluice-pm/sdk';
import type { Rule } from '../rules/rules.js';
import { DEAD, machinesOf } from './machines.js';

/** In a trace, `undefined` is any activity that no rule names. */
export type Trace = (string | undefined)[];

/** Bounds the memory of a search: a state has an entry for each automaton. */
const MOST_ENTRIES = 50_000_000;

/** A shortest trace of one event or more that satisfies all the rules, whose conditions are ignored. */
export function shortestTrace(
  rules: readonly Rule[],
  maxStates: number,
  monitor: Monitor = unmonitored,
): Trace | 'none' | 'unknown' {
  const machines = rules.flatMap(machinesOf);
  const alphabet = [...new Set(rules.flatMap(({ activities }) => activities)), undefined];
  type Node = { states: string; activity?: string; before?: Node };
  const nodes: Node[] = [{ states: '\0'.repeat(machines.length) }];
  const seen = new Set<string>();
  const next = new Uint16Array(machines.length);
  for (const before of nodes) {
    monitor.checkpoint();
    if (nodes.length > Math.min(maxStates, MOST_ENTRIES / machines.length)) return 'unknown';
    for (const activity of alphabet) {
      const survives = machines.every((machine, index) => {
        const state = machine.step(before.states.charCodeAt(index), activity);
        next[index] = state;
        return state !== DEAD;
      });
      if (!survives) continue;
      const node = { states: Buffer.from(next.buffer).toString('utf16le'), activity, before };
      if (machines.every((machine, index) => machine.accepts(next[index]))) {
        const trace: Trace = [];
        for (let at: Node = node; at.before; at = at.before) trace.push(at.activity);
        return trace.reverse();
      }
      if (seen.size < seen.add(node.states).size) nodes.push(node);
    }
  }
  return 'none';
}

/** Of rules that cannot all be met, some that still cannot. None of them can be spared, as far as the budget tells. */
export function conflictAmong(rules: readonly Rule[], maxStates: number, monitor: Monitor = unmonitored): Rule[] {
  let kept = [...rules];
  // Whole stretches are left out first, since most rules have no part in the conflict.
  for (let size = Math.ceil(kept.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let at = 0; at < kept.length; ) {
      const fewer = kept.toSpliced(at, size);
      if (shortestTrace(fewer, maxStates, monitor) === 'none') kept = fewer;
      else at += size;
    }
  }
  return kept;
}
