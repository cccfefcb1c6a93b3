// Charts with a named row each: heat maps and timelines.
import { scaleUtc } from 'd3-scale';
import type { HeatChart, SpanChart } from '../../sdk/view/chart.js';
import { formatValue } from '../../sdk/view/format.js';
import { escapeMarkup } from '../../sdk/view/markup.js';

const [NAME_WIDTH, ROW, TRACK] = [240, 16, 480];

function name(text: string, place: string, anchor = 'end'): string {
  const letters = [...text];
  const shown = letters.length > 32 ? `${letters.slice(0, 15).join('')}…${letters.slice(-16).join('')}` : text;
  return `<text ${place} text-anchor="${anchor}">${escapeMarkup(shown)}<title>${escapeMarkup(text)}</title></text>`;
}

function frame(width: number, height: number, title: string, body: string[]): string {
  return `<svg class="chart" style="max-height:none;max-width:${width * 1.2}px" viewBox="0 0 ${width} ${height}" role="img" aria-label="${escapeMarkup(title)}">${body.join('')}</svg>`;
}

const shadeOf = (share: number): string => (0.06 + 0.64 * Math.sqrt(share)).toFixed(2);

export function heatHtml({ rows, columns, values, value }: HeatChart, title: string): string {
  const most = values.flat().reduce<number>((a, b) => Math.max(a, Math.abs(b ?? 0)), Number.MIN_VALUE);
  const size = Math.max(rows.length, columns.length) <= 16 ? 44 : ROW;
  const [left, top] = [rows, columns].map((names) =>
    Math.min(NAME_WIDTH, 14 + 7 * Math.max(0, ...names.map(({ length }) => length))),
  );
  const cells = values.flatMap((row, y) =>
    row.map((cell, x) => {
      if (cell === null) return '';
      const [atX, atY, text] = [left + x * size, top + y * size, formatValue(cell, value.format)];
      const tip = escapeMarkup(`${rows[y]}, ${columns[x]}\n${value.label}: ${text}`);
      const shade = shadeOf(Math.abs(cell) / most);
      const box = `<rect class="series-${cell < 0 ? 1 : 0}" x="${atX}" y="${atY}" width="${size - 1}" height="${size - 1}" fill-opacity="${shade}"><title>${tip}</title></rect>`;
      const short =
        size > ROW ? (text.length > 5 && !value.format ? String(Number(cell.toFixed(2))) : text) : cell < 0 ? '−' : '';
      const style = 'style="fill:var(--ink);font-size:9px;pointer-events:none"';
      return (
        box +
        (short &&
          `<text x="${atX + size / 2}" y="${atY + size / 2 + 3}" text-anchor="middle" ${style}>${escapeMarkup(short)}</text>`)
      );
    }),
  );
  const bottom = top + rows.length * size;
  const scale = [0.04, 0.25, 0.5, 1].map((share, at) => {
    const box = `<rect class="series-0" x="${left + at * 64}" y="${bottom + 10}" width="12" height="12" fill-opacity="${shadeOf(share)}"/>`;
    const text = formatValue(Number((most * share).toPrecision(2)), value.format);
    return `${box}<text x="${left + at * 64 + 16}" y="${bottom + 20}">${escapeMarkup(text)}</text>`;
  });
  // Large cells show their values, and need no scale.
  const hasScale = size === ROW && most > Number.MIN_VALUE;
  return frame(left + Math.max(columns.length * size + 4, hasScale ? 256 : 0), bottom + (hasScale ? 28 : 4), title, [
    ...(hasScale ? scale : []),
    ...rows.map((text, y) => name(text, `x="${left - 6}" y="${top + (y + 0.5) * size + 3}"`)),
    ...columns.map((text, x) =>
      name(text, `transform="translate(${left + (x + 0.5) * size + 3} ${top - 6}) rotate(-90)"`, 'start'),
    ),
    ...cells,
  ]);
}

export function spansHtml({ lanes, series }: SpanChart, title: string): string {
  const all = series.flatMap(({ spans }) => spans);
  const first = all.reduce((least, { from }) => Math.min(least, from), all[0]?.from ?? 0);
  const last = all.reduce((most, { to }) => Math.max(most, to), first + 60_000);
  const x = scaleUtc([first, last], [NAME_WIDTH, NAME_WIDTH + TRACK]);
  const bottom = lanes.length * ROW + 4;
  const times = x.ticks(4);
  const texts = times.map((time) => formatValue(time).replace(/ 00:00:00$|:00$/, ''));
  // A letter is some 6.5 units wide.
  const labelEvery = Math.ceil((Math.max(1, ...texts.map(({ length }) => length)) * 6.5 * times.length) / TRACK);
  const ticks = times.map((time, index) => {
    const [at, text] = [x(time).toFixed(1), index % labelEvery === 0 ? texts[index] : ''];
    return `<path class="grid" d="M${at} 0V${bottom}"/><text x="${at}" y="${bottom + 14}" text-anchor="middle">${text}</text>`;
  });
  // Each series has a height of its own, so that colour is not the only sign.
  const boxes = series.flatMap(({ name: kind, spans }, index) =>
    spans.map(({ lane, from, to, tooltip }) => {
      const height = ROW - 2 - (index % 5) * 1.75;
      const box = `x="${x(from).toFixed(1)}" y="${lane * ROW + (ROW - height) / 2}" width="${Math.max(4, x(to) - x(from)).toFixed(1)}" height="${height}"`;
      return `<rect class="series-${index % 8}" ${box}><title>${escapeMarkup(tooltip ?? kind)}</title></rect>`;
    }),
  );
  const names = lanes.map((text, lane) => name(text, `x="${NAME_WIDTH - 6}" y="${lane * ROW + 12}"`));
  return frame(NAME_WIDTH + TRACK + 50, bottom + 20, title, [...ticks, ...names, ...boxes]);
}
