import { counted, durationFormat } from 'sluice-pm/experimental';
import { type Action, type Block, type Format, formatValue, Table } from 'sluice-pm/sdk';
import type { Drift } from './drift.js';
import { type FilterCounts, type Path, pathKey } from './filter-counts.js';
import type { Trend } from './trend.js';

const MOST_PATHS = 15;

function pathActions({ from, to }: Path, counts?: FilterCounts): Action[] {
  if (from === null && to === null) return [];
  const args = from === null ? { starts: [to] } : to === null ? { ends: [from] } : { directly: [from, to] };
  const cases = counts?.onPath.get(pathKey({ from, to }));
  return [{ label: 'Keep all the cases with this path', step: 'filter-cases', args, cases }];
}

const dayOf = (time: Date): string => time.toISOString().slice(0, 10);
const whenOf = ({ time, index }: { time: Date | null; index: number }): string =>
  time ? `around ${dayOf(time)}` : `after ${formatValue(index)} cases`;

export function changeBlocks(drift: Drift): Block[] {
  const { cases = 0, leftOut = 0, until = null, minCases = 0, warmUp } = drift.compared ?? {};
  const remarks = [
    `Compared: ${counted(cases, 'case')}${until ? `, the last of which starts on ${dayOf(until)}` : ''}.`,
    minCases > 0 ? `A change needs ${formatValue(minCases)} of them on either side.` : [],
    leftOut > 0
      ? `Left out, as cut short by the log's edges or too recent to have ended: ${formatValue(leftOut)}.`
      : [],
    warmUp?.until
      ? `Passed over: a lasting change among the first ${formatValue(warmUp.cases)}, up to ${dayOf(warmUp.until)}. They arrive at another pace than the rest, as at the start of an extract.`
      : [],
  ];
  const found: Block[] =
    cases < 2 * minCases
      ? [{ kind: 'text', text: 'There are too few cases to show a change.' }]
      : [...pointBlocks(drift), ...timingBlocks(drift)];
  return drift.compared ? [...found, { kind: 'text', text: remarks.flat().join(' '), tone: 'muted' }] : found;
}

/** That nothing was found is only said of the stretch that was searched. */
function nothingFound({ compared }: Drift, text: string): Block[] {
  const since = compared?.warmUp?.until;
  return [{ kind: 'text', text: `${text}${since ? `, after ${dayOf(since)}` : ''}.` }];
}

function timingBlocks(drift: Drift): Block[] {
  const { timing, periods, counts } = drift;
  if (!timing || !periods) return [];
  if (timing.length === 0) return nothingFound(drift, 'No wait changes by more than its usual swings explain');
  const format = durationFormat(periods.clock);
  const rows = timing.map((change) => {
    const back = timing.find(
      ({ index, from, to }) => index === change.undoneAt && from === change.from && to === change.to,
    );
    return {
      ...change,
      path: `${change.from} → ${change.to}`,
      when: whenOf(change),
      lasts: back ? `until ${whenOf(back)}` : 'yes',
    };
  });
  const table = new Table(rows, [
    { key: 'path', label: 'Path' },
    { key: 'when', label: 'For cases that start' },
    { key: 'beforeSeconds', label: 'Mean wait before', format },
    { key: 'afterSeconds', label: 'After', format },
    { key: 'wholeBeforeSeconds', label: 'All waits before', format },
    { key: 'wholeAfterSeconds', label: 'After', format },
    { key: 'lasts', label: 'Lasts' },
  ]);
  return [
    {
      kind: 'table',
      title: 'Waits that changed',
      caption:
        'All waits are those of the same cases, added up. Where they moved less, other waits made up for the change.',
      table,
      rowActions: timing.map((change) => pathActions(change, counts)),
    },
  ];
}

function pointBlocks(drift: Drift): Block[] {
  const { points, counts } = drift;
  if (points.length === 0)
    return nothingFound(drift, 'The paths of the cases show no change beyond what chance explains');
  return points.map((point): Block => {
    const { index, case: id, time, nearEnd, paths, undoneAt } = point;
    const back = points.find((other) => other.index === undoneAt);
    const undone = points.find((other) => other.undoneAt === index);
    const shown = paths.slice(0, MOST_PATHS);
    const remarks = [
      `It begins with case ${id}, after ${formatValue(index)} cases. The shares reach to the changes on either side.`,
      ...(shown.length < paths.length ? [`These are the ${shown.length} clearest of ${paths.length} paths.`] : []),
      ...(nearEnd ? ['The log ends soon after, so unfinished cases may explain it.'] : []),
    ];
    const later = time && `start >= ${time.toISOString()}`;
    const after = counts?.since.get(Number(time));
    const before = counts && after !== undefined ? counts.all - after : undefined;
    return {
      kind: 'table',
      title: `${back ? 'A passing change' : undone ? 'A change back' : 'A change'} ${whenOf(point)}${back ? `, until ${whenOf(back)}` : ''}`,
      caption: remarks.join(' '),
      table: new Table(
        shown.map((path) => ({ ...path, path: `${path.from ?? '(start)'} → ${path.to ?? '(end)'}` })),
        [
          { key: 'path', label: 'Path' },
          { key: 'change', label: 'Change' },
          { key: 'before', label: 'Cases before', format: 'percent' },
          { key: 'after', label: 'Cases after', format: 'percent' },
        ],
      ),
      rowActions: shown.map((path) => pathActions(path, counts)),
      actions: later
        ? [
            {
              label: 'Keep the cases before',
              step: 'filter-cases',
              args: { where: later, keep: false },
              cases: before,
            },
            { label: 'Keep the cases after', step: 'filter-cases', args: { where: later }, cases: after },
          ]
        : [],
    };
  });
}

export function trendBlocks({ rows, columns, period, clock, remark }: Trend): Block[] {
  const chart = (
    title: string,
    keys: readonly Exclude<keyof Trend['rows'][number], 'period'>[],
    label: string,
    format?: Format,
  ): Block[] => {
    const series = keys.map((key) => ({
      name: columns.find((column) => column.key === key)?.label ?? key,
      points: rows.flatMap((row): [number, number][] =>
        row[key] === null || row[key] === undefined ? [] : [[Date.parse(row.period), row[key]]],
      ),
    }));
    if (series[0].points.length < 2) return [];
    return [
      {
        kind: 'chart',
        title,
        chart: { type: 'lines', series, x: { label: 'Period', format: 'time' }, y: { label, format } },
      },
    ];
  };
  const hasFitness = rows.some(({ fitness }) => fitness !== null);
  const ofOpen = rows.some(({ stillOpen }) => stillOpen)
    ? 'The median takes an open case as lasting at least until now. The mean is of the closed cases, and is left out where over one in twenty is still open.'
    : 'The last ones may be cut short by the end of the log.';
  return [
    ...(remark ? [{ kind: 'text', text: remark, tone: 'warning' } as const] : []),
    ...chart(`Cases by ${period}`, ['arrivals', 'completions', 'open'], 'Cases'),
    ...chart(`Duration by ${period} of arrival`, ['medianSeconds', 'meanSeconds'], 'Duration', durationFormat(clock)),
    ...chart(`Fitness by ${period} of arrival`, ['fitness'], 'Fitness', 'percent'),
    {
      kind: 'table',
      title: `Figures by ${period}`,
      caption: `Durations are of the cases that arrive in the ${period}, in ${clock}. ${ofOpen}`,
      table: new Table(
        rows,
        columns.filter(({ key }) => hasFitness || key !== 'fitness'),
      ),
    },
  ];
}
