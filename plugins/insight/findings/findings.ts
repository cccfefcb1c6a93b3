// A few sentences on a log, each from the result of another step. Each says nothing unless its figures bear it out.
import type { Causes } from 'sluice-pm/plugins/causes';
import type { Drift } from 'sluice-pm/plugins/drift';
import type { DataQuality } from 'sluice-pm/plugins/inspection';
import type { Dfg } from 'sluice-pm/plugins/logs';
import type { Rework } from 'sluice-pm/plugins/rework';
import { type Action, formatValue } from 'sluice-pm/sdk';
import { inWords } from './in-words.js';

export interface Finding {
  readonly text: string;
  readonly action?: Action;
}

/** A share of events or cases below this is not worth a headline. */
const NOTABLE = 0.01;
const percent = (share: number) => formatValue(share, 'percent');
const duration = (seconds?: number | null) => formatValue(seconds, 'duration');
const keep = (label: string, args: Action['args']): Action => ({ label, step: 'filter-cases', args });
const waitOf = (dfg: Dfg) => dfg.edges.reduce((sum, edge) => sum + (edge.totalWaitSeconds ?? 0), 0);

export function byWait({ edges }: Dfg): Dfg['edges'] {
  return edges.toSorted((a, b) => (b.totalWaitSeconds ?? 0) - (a.totalWaitSeconds ?? 0));
}

export function longestWait(dfg: Dfg, hasStarts: boolean): Finding | undefined {
  const [edge] = byWait(dfg);
  if (!edge?.totalWaitSeconds) return undefined;
  const { from, to, waitSeconds, cases, totalWaitSeconds } = edge;
  const [opening, whole] = hasStarts ? ['Cases wait most', 'all waiting'] : ['Most time passes', 'all time'];
  const ends = from === to ? `two events of "${from}"` : `"${from}" and "${to}"`;
  return {
    text: `${opening} between ${ends}: ${duration(waitSeconds)} on average, in ${formatValue(cases)} cases. That is ${percent(totalWaitSeconds / waitOf(dfg))} of ${whole}.`,
    action: keep('Keep the cases with this path', { directly: [from, to] }),
  };
}

export function costliestRework({ rows }: Rework, cases: number): Finding | undefined {
  const [row] = rows
    .filter((each) => each.cases >= NOTABLE * cases)
    .sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
  if (!row) return undefined;
  const again = `"${row.activity}" is done again in ${formatValue(row.cases)} cases`;
  return {
    text: row.seconds
      ? `The costliest rework: ${again}, which takes ${duration(row.seconds / row.cases)} in each on average.`
      : `${again}.`,
    action: keep('Keep the cases that repeat it', { repeats: [row.activity] }),
  };
}

export function strongestCause({ rows: [cause], outcome }: Causes): Finding | undefined {
  if (!cause) return undefined;
  const { condition, cases, rate, baseRate } = cause;
  return {
    text: `Of the ${formatValue(cases)} cases where ${inWords(condition)}, ${percent(rate)} ${outcome}, against ${percent(baseRate)} of all. That is an association, not proof of a cause.`,
    action: keep('Keep these cases', { where: condition }),
  };
}

export function clearestChange({ points }: Drift): Finding | undefined {
  const changes = points
    .filter(({ nearEnd }) => !nearEnd)
    .flatMap(({ time, paths }) => paths.map((path) => ({ time, ...path })));
  const [change] = changes.sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before));
  if (!change?.time) return undefined;
  const { time, from, to, before, after } = change;
  const path =
    from === null ? `start with "${to}"` : to === null ? `end with "${from}"` : `go from "${from}" straight to "${to}"`;
  return {
    text: `The process changed around ${time.toISOString().slice(0, 10)}: ${percent(after)} of the cases then ${path}, against ${percent(before)} before.`,
    action: keep('Keep the cases after', { where: `start >= ${time.toISOString()}` }),
  };
}

export function worstFlaw({ rows }: DataQuality): Finding | undefined {
  // Ties and missing resources are common, and bend few results.
  const weight = ({ check, share }: DataQuality['rows'][number]) =>
    check === 'tiedTime' || check === 'missingResource' ? share / 10 : share;
  const [flaw] = rows.toSorted((a, b) => weight(b) - weight(a));
  if (weight(flaw) < NOTABLE) return undefined;
  return {
    text: `In the data, ${formatValue(flaw.count)} ${flaw.of} (${percent(flaw.share)}) ${flaw.finding}. ${flaw.advice}`,
  };
}
