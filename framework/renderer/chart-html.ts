import { line } from 'd3-shape';
import type { Axis, BarChart, Chart, PointChart } from '../../sdk/view/chart.js';
import { formatValue } from '../../sdk/view/format.js';
import { escapeMarkup } from '../../sdk/view/markup.js';
import { heatHtml, spansHtml } from './lane-html.js';
import { actionAttributes } from './page.js';
import { rounded, type Scale, scaleOf } from './scale.js';
import type { SceneBlock } from './scene.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [560, 290, 62, 536, 22, 246];
/** Strokes from a point. Series differ in shape as well as in colour. */
const MARKS = [
  'm-.5 0h1v.1h-1z',
  'm-2 0h4m-2-2v4',
  'm-1.6-1.6l3.2 3.2m0-3.2l-3.2 3.2',
  'm-1.5-1.5h3v3h-3z',
  'm0-2l2 3.4h-4z',
  'm0-2.2l2.2 2.2-2.2 2.2-2.2-2.2z',
  'm0-2.5v5',
  'm-2 0h4',
];

export function chartHtml({ chart, title = 'Chart' }: SceneBlock<'chart'>): string {
  if (chart.type === 'heat') return heatHtml(chart, title);
  if (chart.type === 'spans') return legendOf(chart) + spansHtml(chart, title);
  if ('categories' in chart && chart.type === 'bars' && chart.grouped) return groupedBars(chart);
  if ('categories' in chart && chart.type === 'bars') return legendOf(chart) + bars(chart);
  const body = 'categories' in chart ? columns(chart) : points(chart);
  return `${legendOf(chart)}<svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="${'actions' in chart && chart.actions ? 'group' : 'img'}" aria-label="${escapeMarkup(title)}">${body}</svg>`;
}

const seriesClass = (index: number): string => `series-${index % MARKS.length}`;

function legendOf(chart: Exclude<Chart, { type: 'heat' | 'scatter' }>): string {
  if (chart.series.length < 2) return '';
  const key = (index: number): string =>
    'categories' in chart || chart.type === 'spans'
      ? `<i class="fill ${seriesClass(index)}"></i>`
      : `<svg viewBox="-4 -4 8 8"><path class="marks ${seriesClass(index)}" d="M0 0${MARKS[index % MARKS.length]}"/></svg>`;
  return `<p class="keys">${chart.series.map(({ name }, index) => `<span>${key(index)}${escapeMarkup(name)}</span>`).join('')}</p>`;
}

function totalsOf({ categories, series }: BarChart): number[] {
  return categories.map((_, index) => series.reduce((sum, { values }) => sum + Math.max(0, values[index] || 0), 0));
}

function barAttributes({ actions, categories }: BarChart, index: number): string {
  const attributes = actionAttributes(actions?.[index]);
  return attributes && `${attributes} role="button" aria-label="${escapeMarkup(categories[index])}"`;
}

function bars(chart: BarChart): string {
  const most = totalsOf(chart).reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const rows = chart.categories.map((category, index) => {
    const texts = chart.series.map(({ values }) => formatValue(values[index], chart.value.format));
    const parts = chart.series.map(({ name, values }, which) => {
      const width = rounded((Math.max(0, values[index] || 0) / most) * 100);
      return `<i class="fill ${seriesClass(which)}" style="width:${width}%" title="${escapeMarkup(`${name}: ${texts[which]}`)}"></i>`;
    });
    const name = escapeMarkup(category);
    return `<span class="name" title="${name}">${name}</span><span class="track"${barAttributes(chart, index)}>${parts.join('')}</span><span class="number">${escapeMarkup(texts.join(' + '))}</span>`;
  });
  return `<div class="bars">${rows.join('')}</div>`;
}

function groupedBars({ categories, series, value }: BarChart): string {
  const most = series.flatMap(({ values }) => values).reduce((a, b) => Math.max(a, b || 0), Number.MIN_VALUE);
  const groups = categories.map((category, index) => {
    const rows = series.map(({ name, values }, which) => {
      const width = rounded((Math.max(0, values[index] || 0) / most) * 100);
      return `<span class="name" title="${escapeMarkup(name)}">${escapeMarkup(name)}</span><span class="track"><i class="fill ${seriesClass(which)}" style="width:${width}%"></i></span><span class="number">${escapeMarkup(formatValue(values[index], value.format))}</span>`;
    });
    return `<strong class="group">${escapeMarkup(category)}</strong>${rows.join('')}`;
  });
  return `<div class="bars">${groups.join('')}</div>`;
}

function columns(chart: BarChart): string {
  const { categories, series, value } = chart;
  const y = scaleOf(value, [0, ...totalsOf(chart)], [BOTTOM, TOP]);
  const step = (RIGHT - LEFT) / categories.length;
  const longest = categories.reduce((most, { length }) => Math.max(most, Math.min(24, length)), 1);
  const labelEvery = Math.ceil((longest * 6 + 8) / step);
  const drawn = categories.map((category, index) => {
    let base = 0;
    const boxes = series.map(({ name, values }, which) => {
      const bottom = y(base);
      base += Math.max(0, values[index] || 0);
      const tip = escapeMarkup(`${category}\n${name}: ${formatValue(values[index], value.format)}`);
      const box = `x="${rounded(LEFT + step * (index + 0.08))}" y="${y(base)}" width="${rounded(step * 0.84)}" height="${rounded(bottom - y(base))}"`;
      return `<rect class="${seriesClass(which)}" ${box}${barAttributes(chart, index)}><title>${tip}</title></rect>`;
    });
    const shown = category.length > 24 ? `…${category.slice(-23)}` : category;
    return (
      boxes.join('') +
      (index % labelEvery === 0 ? label(LEFT + step * (index + 0.5), BOTTOM + 16, shown, 'middle') : '')
    );
  });
  return valueAxis(y, value) + drawn.join('');
}

function points({ type, series, x: xAxis, y: yAxis }: PointChart): string {
  // There can be many thousand points, and taking each apart as [x, y] would be several times slower.
  const finite = series.map(({ points }) => points.filter((at) => Number.isFinite(at[0]) && Number.isFinite(at[1])));
  const along = (axis: 0 | 1, first: number[] = []): number[] =>
    first.concat(...finite.map((points) => points.map((at) => at[axis])));
  const x = scaleOf(xAxis, along(0), [LEFT, RIGHT]);
  const y = scaleOf(yAxis, along(1, yAxis.format === 'time' ? [] : [0]), [BOTTOM, TOP]);
  const drawn = finite.map((values, index) => {
    const placed = values.map((at): [number, number] => [x(at[0]), y(at[1])]);
    const joined = type === 'lines' ? `<path class="line ${seriesClass(index)}" d="${line()(placed) ?? ''}"/>` : '';
    if (type === 'lines' && placed.length > 40) return joined;
    const marks = new Set(placed.map((at) => `M${at[0]} ${at[1]}${MARKS[index % MARKS.length]}`));
    return `${joined}<path class="marks ${type} ${seriesClass(index)}" d="${[...marks].join('')}"/>`;
  });
  const ticks = x.ticks.map(
    ({ at, text }) => `<path class="grid" d="M${at} ${BOTTOM}v4"/>${label(at, BOTTOM + 16, text, 'middle')}`,
  );
  // The first series is drawn last, on top.
  return (
    valueAxis(y, yAxis) +
    ticks.join('') +
    label((LEFT + RIGHT) / 2, HEIGHT - 6, xAxis.label, 'middle') +
    drawn.reverse().join('')
  );
}

function valueAxis(y: Scale, axis: Axis): string {
  const lines = y.ticks.map(
    ({ at, text }) => `<path class="grid" d="M${LEFT} ${at}H${RIGHT}"/>${label(LEFT - 6, at + 4, text, 'end')}`,
  );
  return label(2, 10, axis.label, 'start') + lines.join('');
}

function label(x: number, y: number, text: string, anchor: string): string {
  return `<text x="${rounded(x)}" y="${rounded(y)}" text-anchor="${anchor}">${escapeMarkup(text)}</text>`;
}
