import { type Demand, looksAhead } from '../rules/templates.js';
import type { TargetFinder } from './target-tree.js';

/** For one trace after another, where each activity occurs. */
export class Positions {
  /** By activity, ascending. */
  readonly of: number[][];
  /** The activities that occur. */
  readonly present: number[] = [];
  length = 0;

  constructor(activities: number) {
    this.of = Array.from({ length: activities }, () => []);
  }

  load(codes: Int32Array): void {
    for (let i = 0; i < this.present.length; i++) this.of[this.present[i]] = [];
    this.present.length = 0;
    for (let at = 0; at < codes.length; at++) if (this.of[codes[at]].push(at) === 1) this.present.push(codes[at]);
    this.length = codes.length;
  }
}

/** A rule's conditions on the pair of an activation and a target. */
export interface Pairing {
  matches(activation: number, target: number): boolean;
  index(targets: readonly number[]): TargetFinder;
}

/** Building an index costs about so many tries for each event, so it waits until as many have been spent. */
const TRIES_PER_EVENT = 16;

/**
 * How many activations miss what they demand, given the positions of the activations and of the possible targets.
 * `faults` gets each such activation, and the target that it forbids.
 */
export function unmetDemands(
  { scope, forbids }: Demand,
  activations: readonly number[],
  targets: readonly number[],
  pairing?: Pairing,
  faults?: number[],
): number {
  const isAhead = looksAhead({ scope });
  const last = activations.length - 1;
  // Mostly, the outermost activation and target already show that all is well.
  if (targets.length === 0 && !faults) return forbids ? 0 : activations.length;
  if (!pairing && !forbids && last >= 0) {
    const isLater = targets[targets.length - 1] > activations[last];
    const isEarlier = targets[0] < activations[0];
    if (scope === 'later' ? isLater : scope === 'earlier' ? isEarlier : scope === 'anywhere' && (isLater || isEarlier))
      return 0;
  }
  let unmet = 0;
  let triesLeft = TRIES_PER_EVENT * (activations.length + targets.length);
  let find: TargetFinder | undefined;
  // The scope's start never moves back, so neither does the first target within it.
  for (let index = 0, first = 0; index <= last; index++) {
    const at = activations[index];
    let from = isAhead ? at + 1 : 0;
    let to = isAhead || scope === 'anywhere' ? 1 << 30 : at - 1;
    if (scope === 'next') to = from;
    else if (scope === 'previous') from = to;
    else if (scope === 'untilNext' && index < last) to = activations[index + 1];
    else if (scope === 'sincePrevious' && index > 0) from = activations[index - 1];
    while (first < targets.length && targets[first] < from) first++;
    if (triesLeft < 0) find ??= pairing?.index(targets);
    let found = find ? find(at, from, to) : -1;
    for (let next = first; !find && found < 0 && next < targets.length && targets[next] <= to; next++, triesLeft--)
      if (targets[next] !== at && (!pairing || pairing.matches(at, targets[next]))) found = targets[next];
    if (found >= 0 !== forbids) continue;
    unmet++;
    faults?.push(at, ...(forbids ? [found] : []));
  }
  return unmet;
}
