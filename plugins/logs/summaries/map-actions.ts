// What a click on a part of a process map offers, with the number of cases that each filter keeps.
import type { Action } from 'sluice-pm/sdk';
import type { Dfg } from './dfg.js';

/** A filter that keeps `cases` of `total`, and its opposite. A map that was not made from a log knows neither number. */
export function keepOrRemove(what: string, filter: Omit<Action, 'label'>, total: number | undefined): Action[] {
  const { step, args, cases } = filter;
  const rest = cases === undefined || total === undefined ? undefined : total - cases;
  return [
    { label: `Keep ${what}`, step, args, cases },
    { label: `Remove ${what}`, step, args: { ...args, keep: false }, cases: rest },
  ];
}

export function activityActions(activity: string, cases: number | undefined, total: number | undefined): Action[] {
  const filter = { step: 'filter-cases', args: { contains: [activity] }, cases };
  return keepOrRemove('the cases with this activity', filter, total);
}

/** A path between two activities, or with `null` from the start or to the end. */
interface Path {
  readonly from: string | null;
  readonly to: string | null;
  readonly cases?: number;
}

/** Gives the filters for any path of a map. They look past the activities that the map hides. */
export function pathActionsIn({ details }: Dfg): (path: Path) => Action[] {
  const keyOf = ({ from, to }: Path): string => JSON.stringify([from, to]);
  const hidden = new Map(details?.bypasses?.map((bypass) => [keyOf(bypass), bypass.hidden]));
  return (path) => {
    const { from, to, cases } = path;
    const condition = from === null ? { starts: [to] } : to === null ? { ends: [from] } : { directly: [from, to] };
    const ignoring = hidden.get(keyOf(path));
    const filter = { step: 'filter-cases', args: { ...condition, ...(ignoring && { ignoring }) }, cases };
    return keepOrRemove(
      from === null || to === null ? 'these cases' : 'the cases with this path',
      filter,
      details?.cases,
    );
  };
}
