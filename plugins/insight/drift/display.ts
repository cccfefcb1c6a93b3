import { type Action, type Block, type Format, formatValue, Table } from 'sluice-pm/sdk';
import type { ChangedPath, Drift } from './drift.js';
import type { Trend } from './trend.js';

const MOST_PATHS = 15;

function pathActions({ from, to }: ChangedPath): Action[] {
  if (from === null && to === null) return [];
  const args = from === null ? { starts: [to] } : to === null ? { ends: [from] } : { directly: [from, to] };
  return [{ label: 'Keep the cases with this path', step: 'filter-cases', args }];
}

export function changeBlocks({ points }: Drift): Block[] {
  if (points.length === 0)
    return [{ kind: 'text', text: 'The paths of the cases show no change beyond what chance explains.' }];
  return points.map(({ index, case: id, time, nearEnd, paths }): Block => {
    const shown = paths.slice(0, MOST_PATHS);
    const remarks = [
      `It begins with case ${id}, after ${formatValue(index)} cases. The shares reach to the changes on either side.`,
      ...(shown.length < paths.length ? [`These are the ${shown.length} clearest of ${paths.length} paths.`] : []),
      ...(nearEnd ? ['The log ends soon after, so unfinished cases may explain it.'] : []),
    ];
    const later = time && `start >= ${time.toISOString()}`;
    return {
      kind: 'table',
      title: time ? `A change around ${time.toISOString().slice(0, 10)}` : `A change after ${formatValue(index)} cases`,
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
      rowActions: shown.map(pathActions),
      actions: later
        ? [
            { label: 'Keep the cases before', step: 'filter-cases', args: { where: later, keep: false } },
            { label: 'Keep the cases after', step: 'filter-cases', args: { where: later } },
          ]
        : [],
    };
  });
}

export function trendBlocks({ rows, columns, period, clock }: Trend): Block[] {
  const chart = (
    title: string,
    keys: readonly Exclude<keyof Trend['rows'][number], 'period'>[],
    label: string,
    format?: Format,
  ): Block[] => {
    const series = keys.map((key) => ({
      name: columns.find((column) => column.key === key)?.label ?? key,
      points: rows.flatMap((row): [number, number][] =>
        row[key] === null ? [] : [[Date.parse(row.period), row[key]]],
      ),
    }));
    if (series[0].points.length < 2) return [];
    return [
      {
        kind: 'chart',
        title,
        chart: { type: 'lines', series, x: { label: 'Time', format: 'time' }, y: { label, format } },
      },
    ];
  };
  const hasFitness = rows.some(({ fitness }) => fitness !== null);
  return [
    ...chart(`Cases by ${period}`, ['arrivals', 'completions', 'open'], 'Cases'),
    ...chart(`Duration by ${period} of arrival`, ['medianSeconds', 'meanSeconds'], 'Duration', 'duration'),
    ...chart(`Fitness by ${period} of arrival`, ['fitness'], 'Fitness', 'percent'),
    {
      kind: 'table',
      title: `Figures by ${period}`,
      caption: `Durations are of the cases that arrive in the ${period}, in ${clock}. The last ones may be cut short by the end of the log.`,
      table: new Table(
        rows,
        columns.filter(({ key }) => hasFitness || key !== 'fitness'),
      ),
    },
  ];
}
