import { durationFormat } from 'sluice-pm/experimental';
import { literalOf } from 'sluice-pm/plugins/expressions';
import { type Block, Display, formatValue, quantiles, Table } from 'sluice-pm/sdk';
import type { Ageing } from './ageing.js';

const MAX_ROWS = 5000;

export function ageingDisplay(ageing: Ageing): Display {
  const { rows, columns, asOf, clock } = ageing;
  if (rows.length === 0) return new Display('Open cases', [{ kind: 'text', text: 'No case is open.', tone: 'good' }]);
  const shown = rows.slice(0, MAX_ROWS);
  const cut = shown.length < rows.length ? ` These are the first ${formatValue(MAX_ROWS)}; write .csv for all.` : '';
  const figures = [
    { label: 'Open cases', value: rows.length },
    { label: 'Overdue', value: rows.filter(({ overdue }) => overdue).length },
    { label: 'Oldest', value: rows[0].ageSeconds, format: durationFormat(clock) },
    { label: 'As of (UTC)', value: asOf },
  ];
  const cases: Block = {
    kind: 'table',
    title: 'The oldest first',
    caption: `A case is overdue once it has been idle for longer than 19 in 20 waits after its last activity took. Ages count ${clock}.${cut}`,
    table: new Table(
      shown.map((row) => ({ ...row, overdue: row.overdue ? { text: 'overdue', tone: 'warning', symbol: '!' } : '' })),
      columns,
    ),
    rowActions: shown.map((row) => [{ label: 'Show this case', step: 'show-case', args: { id: row.case } }]),
  };
  return new Display('Open cases', [{ kind: 'figures', figures }, placeTable(ageing), cases]);
}

function placeTable({ rows, clock }: Ageing): Block {
  const byActivity = new Map<string | null, Ageing['rows'][number][]>();
  for (const row of rows) if (!byActivity.get(row.activity)?.push(row)) byActivity.set(row.activity, [row]);
  const places = [...byActivity]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([activity, cases]) => {
      const [medianIdle, longestIdle] = quantiles(
        Float64Array.from(cases, ({ idleSeconds }) => idleSeconds ?? Number.NaN),
        [0.5, 1],
      );
      return {
        activity,
        cases: cases.length,
        overdue: cases.filter(({ overdue }) => overdue).length,
        medianIdle,
        longestIdle,
        oldest: cases[0].ageSeconds,
      };
    });
  const format = durationFormat(clock);
  return {
    kind: 'table',
    title: 'Where they wait',
    table: new Table(places, [
      { key: 'activity', label: 'After' },
      { key: 'cases', label: 'Cases' },
      { key: 'overdue', label: 'Overdue' },
      { key: 'medianIdle', label: 'Median idle time', format },
      { key: 'longestIdle', label: 'Longest', format },
      { key: 'oldest', label: 'Oldest case', format },
    ]),
    rowActions: places.map(({ activity, cases }) => {
      const where = `open and ${activity === null ? 'events = 0' : `last(activity) = ${literalOf(activity)}`}`;
      return [{ label: 'Keep these cases', step: 'filter-cases', args: { where }, cases }];
    }),
  };
}
