import { shownCells, type Table } from '../../../sdk/plugin/table.js';
import type { BarChart } from '../../../sdk/view/chart.js';
import type { Block, Display } from '../../../sdk/view/display.js';
import { formatValue, isChip } from '../../../sdk/view/format.js';
import { type Cell, grid } from './grid.js';
import { harmless, oneLine, type Paint, wrap } from './text.js';

export interface Screen {
  readonly width: number;
  readonly paint: Paint;
  /** The most rows that one table shows. */
  readonly rows: number;
}

const BAR_WIDTH = 24;

/** A display as text. Graphs and point charts are left to the report. */
export function renderDisplay({ title, blocks }: Display, screen: Screen): string {
  const parts = blocks.map((block) => renderBlock(block, screen)).filter(Boolean);
  const body = parts.length > 0 ? parts.join('\n\n') : 'Add "| write report.html" to see it.';
  return `${screen.paint('bold', oneLine(title))}\n${body}`;
}

function renderBlock(block: Block, screen: Screen): string {
  const lines = linesOf(block, screen);
  if (lines.length === 0) return '';
  const legend = block.legend?.filter(({ symbol }) => symbol).map((chip) => formatValue(chip)) ?? [];
  const footer = legend.length > 0 ? [screen.paint('muted', oneLine(legend.join('   ')))] : [];
  return [...(block.title ? [screen.paint('bold', oneLine(block.title))] : []), ...lines, ...footer].join('\n');
}

function linesOf(block: Block, screen: Screen): string[] {
  switch (block.kind) {
    case 'text':
      return [screen.paint(block.tone, block.code ? harmless(block.text) : wrap(harmless(block.text), screen.width))];
    case 'figures': {
      const rows = block.figures.map(({ label, value, format }): Cell[] => [
        { text: label, style: 'muted' },
        { text: formatValue(value, format) },
      ]);
      return grid(rows, screen.width, screen.paint);
    }
    case 'table':
      return tableLines(block.table, screen);
    case 'chart':
      return block.chart.type === 'bars' ? barLines(block.chart, screen) : [];
    case 'tabs':
      return (block.tabs[0]?.blocks ?? []).map((inner) => renderBlock(inner, screen)).filter(Boolean);
    case 'layout':
      return [
        block.rows
          .flat()
          .map((display) => renderDisplay(display, screen))
          .join('\n\n'),
      ];
    case 'component':
      return [wrap(harmless(block.text), screen.width)];
    default:
      return [];
  }
}

function tableLines(table: Table<object>, screen: Screen): string[] {
  if (table.length === 0) return [screen.paint('muted', '(no rows)')];
  const values = table.rows.slice(0, screen.rows).map((row) => shownCells(table, row));
  const right = table.columns.map((_, column) => values.some((row) => typeof row[column] === 'number'));
  const head = table.columns.map(
    ({ key, label }, column): Cell => ({ text: label ?? key, style: 'muted', right: right[column] }),
  );
  const body = values.map((row) =>
    row.map((value, column) => ({
      text: formatValue(value, table.columns[column].format),
      style: isChip(value) ? value.tone : undefined,
      right: right[column],
    })),
  );
  return [...grid([head, ...body], screen.width, screen.paint), ...more(table.length, screen)];
}

function barLines({ categories, series, value }: BarChart, screen: Screen): string[] {
  const totals = categories.map((_, index) => series.reduce((sum, { values }) => sum + values[index], 0));
  const most = totals.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const rows = categories
    .slice(0, screen.rows)
    .map((text, index): Cell[] => [
      { text },
      { text: formatValue(totals[index], value.format), right: true },
      { text: '█'.repeat(Math.max(0, Math.round((totals[index] / most) * BAR_WIDTH) || 0)), style: 'muted' },
    ]);
  return [...grid(rows, screen.width, screen.paint), ...more(categories.length, screen)];
}

function more(count: number, { rows, paint }: Screen): string[] {
  return count > rows ? [paint('muted', `… ${formatValue(count - rows)} more; a report or --json has them all.`)] : [];
}
