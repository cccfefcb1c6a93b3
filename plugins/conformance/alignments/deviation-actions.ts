// What a click on a deviation offers: its cases.
import type { Action, Transition } from 'sluice-pm/sdk';
import type { Alignments } from './alignments.js';
import { deviatingCases } from './deviating-cases.js';
import type { ActivityDeviations } from './deviations.js';

function showCases(how: string, args: Action['args'], cases: number): Action[] {
  const label = `Show the cases in which it is ${how}`;
  return cases > 0 ? [{ label, step: 'filter-deviating', args, next: [{ step: 'case-list' }], cases }] : [];
}

/** The cases that skip an activity at these transitions, and not at others with its label. */
export function skipActions(alignments: Alignments, activity: string, here: readonly Transition[]): Action[] {
  const isEverywhere = alignments.net.transitions.every((each) => each.label !== activity || here.includes(each));
  const args = { activity, move: 'skipped', ...(!isEverywhere && { transitions: here.map(({ index }) => index) }) };
  return showCases(isEverywhere ? 'skipped' : 'skipped here', args, deviatingCases(alignments).skipping(here));
}

export function insertActions(alignments: Alignments, activity: string): Action[] {
  return showCases('inserted', { activity, move: 'inserted' }, deviatingCases(alignments).inserting(activity));
}

/** For an activity, wherever the model has it. */
export function activityActions(alignments: Alignments, { activity, cases }: ActivityDeviations): Action[] {
  const transitions = alignments.net.transitions.filter(({ label }) => label === activity);
  const byMove = [...skipActions(alignments, activity, transitions), ...insertActions(alignments, activity)];
  return byMove.length > 1 ? [...showCases('skipped or inserted', { activity }, cases), ...byMove] : byMove;
}
