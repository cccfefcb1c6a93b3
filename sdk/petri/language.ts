import { unmonitored } from '../plugin/context.js';
import type { Budget } from './explore.js';
import { finalOf } from './markings.js';
import type { PetriNet } from './petri-net.js';
import { OutOfBudget, VisibleSteps } from './visible-steps.js';

/**
 * The distinct visible traces from the initial to the final marking, up to a length: the shortest first, then in
 * dictionary order. Loops are followed. It throws `OutOfBudget` if the net has too many markings within that length.
 */
export function* netLanguage(
  net: PetriNet,
  maxLength: number,
  { maxStates = 1_000_000, monitor = unmonitored }: Omit<Budget, 'maxSeconds'> = {},
): Generator<string[]> {
  finalOf(net);
  const steps = new VisibleSteps(net, { maxStates, monitor });
  const depths = new Map([[0, 0]]);
  const sources = new Map<number, number[]>();
  for (const [state, depth] of depths) {
    monitor.checkpoint();
    if (steps.markings.size > maxStates) {
      const cure = 'Lower maxLength, or raise maxStates.';
      throw new OutOfBudget(`Traces of up to ${maxLength} activities pass more than ${maxStates} markings.\n${cure}`);
    }
    if (depth === maxLength) break;
    for (const { target } of steps.labels.flatMap((label) => steps.after(state, label))) {
      if (!depths.has(target)) depths.set(target, depth + 1);
      if (!sources.get(target)?.push(state)) sources.set(target, [state]);
    }
  }
  // `endsIn[n]` has the states that can end after exactly n more activities, so no prefix is followed in vain.
  const endsIn = [new Set([...depths.keys()].filter((state) => steps.ending(state)))];
  for (let length = 0; length <= maxLength && endsIn[length].size > 0; length++) {
    if (endsIn[length].has(0)) yield* tracesOfLength(steps, endsIn);
    monitor.checkpoint();
    endsIn.push(new Set([...endsIn[length]].flatMap((state) => sources.get(state) ?? [])));
  }
}

function* tracesOfLength(steps: VisibleSteps, endsIn: readonly ReadonlySet<number>[]): Generator<string[]> {
  const path = [{ states: [0], tried: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const left = endsIn.length - path.length;
    if (left === 0) yield path.slice(0, -1).map(({ tried }) => steps.labels[tried - 1]);
    if (left === 0 || top.tried === steps.labels.length) path.pop();
    else {
      const states = steps.afterAny(top.states, steps.labels[top.tried++]).filter((to) => endsIn[left - 1].has(to));
      if (states.length > 0) path.push({ states, tried: 0 });
    }
  }
}
