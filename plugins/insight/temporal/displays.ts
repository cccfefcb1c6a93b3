import { durationFormat } from 'sluice-pm/experimental';
import { type Block, type Chip, Display, formatValue, Table } from 'sluice-pm/sdk';
import type { Band, TemporalDeviations } from './deviations.js';
import type { TemporalProfile } from './profile.js';

const MOST_ACTIVITIES = 40;
const MOST_ROWS = 5000;
const BANDS: Readonly<Record<Band, Chip>> = {
  green: { text: 'green', tone: 'good', symbol: '○' },
  yellow: { text: 'yellow', tone: 'warning', symbol: '◐' },
  red: { text: 'red', tone: 'bad', symbol: '●' },
};

export function profileDisplay(profile: TemporalProfile): Display {
  const all = [...new Set(profile.pairs.flatMap(({ from, to }) => [from, to]))];
  const names = all.slice(0, MOST_ACTIVITIES);
  const values = names.map(() => names.map((): number | null => null));
  for (const { from, to, mean } of profile.pairs) {
    if (names.includes(from) && names.includes(to)) values[names.indexOf(from)][names.indexOf(to)] = mean;
  }
  const part = all.length > names.length ? ` Only ${names.length} of ${all.length} activities are drawn.` : '';
  return new Display('Temporal profile', [
    {
      kind: 'chart',
      title: 'Mean time between activities',
      caption: `From the end of a row's activity to the start of a column's; a stronger shade is longer.${part}${profile.workingHours ? ` Times count ${profile.workingHours}.` : ''}`,
      chart: {
        type: 'heat',
        rows: names,
        columns: names,
        values,
        value: { label: 'Mean', format: durationFormat(profile.workingHours) },
      },
    },
    { kind: 'table', table: profile.toTable() },
  ]);
}

export function deviationBlocks(deviations: TemporalDeviations): Block[] {
  const { zeta, summary, unknown } = deviations;
  const rows = deviations.rows
    .slice(0, MOST_ROWS)
    .map((row) => ({ ...row, z: row.z ?? Number.POSITIVE_INFINITY, band: BANDS[row.band] }));
  const figures = [
    { label: 'Deviations', value: summary.deviations },
    { label: 'Cases with one', value: summary.cases },
    { label: `Green (z under ${formatValue(zeta + 0.5)})`, value: summary.green },
    { label: `Yellow (z up to ${formatValue(zeta + 1)})`, value: summary.yellow },
    { label: 'Red', value: summary.red },
    { label: 'Pairs not in the profile', value: summary.unknown },
  ];
  const title = rows.length < summary.deviations ? `The ${formatValue(rows.length)} largest deviations` : 'Deviations';
  const caption = `z is the distance from the mean, in standard deviations. A pair of events deviates above ${zeta}.`;
  const lacking: Block[] =
    unknown.length > 0 ? [{ kind: 'table', title: 'Pairs that the profile lacks', table: new Table(unknown) }] : [];
  return [
    { kind: 'figures', figures },
    { kind: 'table', title, caption, table: new Table(rows, deviations.toTable().columns) },
    ...lacking,
  ];
}
