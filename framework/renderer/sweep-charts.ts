import type { Table, TableColumn } from '../../sdk/plugin/table.js';
import type { Block } from '../../sdk/view/display.js';
import { formatValue } from '../../sdk/view/format.js';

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
  const [group, compared] = [chosen.find(({ key }) => key !== 'step'), chosen.find(({ key }) => key === 'step')];
  const along = compared ? undefined : chosen.findLast((column) => numbers(column).length === rows.length);
  return (varying.length > 0 ? varying : measured.slice(0, 1))
    .slice(0, MAX_CHARTS)
    .map(({ key, label = key, format }): Block => {
      const known = rows.filter((row) => typeof row[key] === 'number');
      const nameOf = (row: Row): string =>
        chosen
          .filter((column) => column !== along)
          .map((column) => settingText(column, row))
          .filter(Boolean)
          .join(' ');
      if (compared && group && known.every((row) => row[group.key] !== undefined)) {
        const nameIn =
          (columns: readonly TableColumn[]) =>
          (row: Row): string =>
            columns
              .map((column) => settingText(column, row))
              .filter(Boolean)
              .join(' ');
        const [groupOf, stepOf] = [nameIn(chosen.filter((column) => column !== compared)), nameIn([compared])];
        const categories = [...new Set(rows.map(groupOf))];
        const series = [...new Set(rows.map(stepOf))].map((name) => ({
          name,
          values: categories.map((category) =>
            Number(known.find((row) => stepOf(row) === name && groupOf(row) === category)?.[key] ?? Number.NaN),
          ),
        }));
        return {
          kind: 'chart',
          title: label,
          chart: { type: 'bars', grouped: true, categories, series, value: { label, format } },
        };
      }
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

/** A file or a step speaks for itself; a parameter's value needs its name. */
function settingText({ key, shown }: TableColumn, row: Row): string {
  const value = row[key];
  if (value === undefined) return '';
  return shown?.get(value as string) ?? (key === 'step' ? String(value) : `${key}=${formatValue(value)}`);
}
