import type { ScatterChart } from '../chart.js';
import { escapeMarkup } from '../markup.js';
import { dataScript, type Live } from './live.js';

/** What the page knows of a scatter chart. Its points are `xs`, `ends`, `ys` and `colours`, one array after the other. */
export type ScatterData = Pick<ScatterChart, 'x' | 'y' | 'lanes' | 'brush'> & {
  readonly count: number;
  readonly hasEnds: boolean;
  readonly points: { readonly key: string } | { readonly base64: string };
};

/** So many points are drawn by the page's script, on a canvas. */
export function scatterHtml(chart: ScatterChart, title: string, live?: Live): string {
  const { x, y, lanes, xs, ends, ys, colours, series } = chart;
  const arrays = [xs, ...(ends ? [ends] : []), ys, colours];
  const bytes = Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)));
  const data: ScatterData = {
    ...{ x, y, lanes, count: xs.length, hasEnds: ends !== undefined, brush: live && chart.brush },
    points: live ? { key: live.keep(bytes) } : { base64: bytes.toString('base64') },
  };
  const keys = series.map(
    ({ name }, index) => `<span><i class="solid series-${index % 8}"></i>${escapeMarkup(name)}</span>`,
  );
  const hint = data.brush
    ? 'Drag over a range, or use Shift with the arrow keys and then Enter.'
    : 'Drag over a range to zoom.';
  return `<div class="scatter"><p class="keys">${keys.join('')}<span class="count">${hint}</span><button class="whole" hidden>Show all</button></p>
<div class="plot"><canvas tabindex="0" role="img" aria-label="${escapeMarkup(title)}"></canvas><div class="brush" hidden></div></div>${dataScript(data)}</div>`;
}
