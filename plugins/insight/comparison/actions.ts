// What a click on an activity or a path of a comparison offers: its cases on either side.
import type { Action } from 'sluice-pm/sdk';
import type { Comparison, Shares } from './comparison.js';

/** How many cases of A and of B have something. */
export function casesOf({ groups }: Comparison, { share, otherShare }: Shares): number[] {
  return [share, otherShare].map((each, at) => Math.round(each * groups[at].cases));
}

export function sideActions(
  comparison: Comparison,
  row: Shares & ({ readonly activity: string } | { readonly from: string; readonly to: string }),
): Action[] {
  if (!comparison.members) return [];
  const what = 'activity' in row ? 'activity' : 'path';
  const args = 'activity' in row ? { contains: [row.activity] } : { directly: [row.from, row.to] };
  return casesOf(comparison, row).flatMap((cases, at) => {
    const group = 'AB'[at];
    const label = `Show the cases of ${group} (${comparison.groups[at].name}) with this ${what}`;
    const next = [{ step: 'filter-cases', args }];
    return cases > 0 ? { label, step: 'compared-cases', args: { group }, next, cases } : [];
  });
}
