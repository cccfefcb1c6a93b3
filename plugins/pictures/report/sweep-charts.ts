import { type Block, formatValue, type Table, type TableColumn } from 'sluice-pm/sdk';

const MAX_CHARTS = 8;

type Row = Readonly<Record<string, unknown>>;

/** For a table with independent columns: a chart of each measured number that varies. */
export function sweepCharts(table: Table<object>): Block[] {
  const rows = table.rows as readonly Row[];
  const chosen = table.columns.filter(({ independent }) => independent);
  if (chosen.length === 0) return [];
  const numbers = ({ key }: TableColumn): unknown[] =>
    rows.map((row) => row[key]).filter((value) => typeof value === 'number');
  const measured = table.columns.filter((column) => !column.independent && numbers(column).length > 0);
  const varying = measured.filter((column) => new Set(numbers(column)).size > 1);
  const along = chosen.findLast((column) => numbers(column).length === rows.length);
  return (varying.length > 0 ? varying : measured.slice(0, 1))
    .slice(0, MAX_CHARTS)
    .map(({ key, label = key, format }): Block => {
      const known = rows.filter((row) => typeof row[key] === 'number');
      const nameOf = (row: Row): string =>
        chosen
          .filter((column) => column !== along)
          .map((column) => `${column.key}=${formatValue(row[column.key])}`)
          .join(' ');
      if (!along) {
        const series = [{ name: label, values: known.map((row) => row[key] as number) }];
        return {
          kind: 'chart',
          title: label,
          chart: { type: 'bars', categories: known.map(nameOf), series, value: { label, format } },
        };
      }
      const series = [...new Set(known.map(nameOf))].map((name) => ({
        name,
        points: known
          .filter((row) => nameOf(row) === name)
          .map((row) => [row[along.key], row[key]] as [number, number])
          .sort(([a], [b]) => a - b),
      }));
      return {
        kind: 'chart',
        title: `${label} by ${along.key}`,
        chart: { type: 'lines', series, x: { label: along.key }, y: { label, format } },
      };
    });
}
