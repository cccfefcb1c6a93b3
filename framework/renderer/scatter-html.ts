import { escapeMarkup } from '../../sdk/view/markup.js';
import { dataScript, type Page } from './page.js';
import type { SceneBlock } from './scene.js';

/** So many points are drawn by the page's script, on a canvas. */
export function scatterHtml({ data: given, title = 'Chart' }: SceneBlock<'scatter'>, page: Page): string {
  const { series, points } = given;
  const data = { ...given, points: 'part' in points ? { key: `${page.key}-${points.part}` } : points };
  const keys = series.map(
    ({ name }, index) => `<span><i class="solid series-${index % 8}"></i>${escapeMarkup(name)}</span>`,
  );
  const hint = data.brush
    ? 'Drag over a range, or use Shift with the arrow keys and then Enter.'
    : 'Drag over a range to zoom.';
  return `<div class="scatter"><p class="keys">${keys.join('')}<span class="count">${hint}</span><button class="whole" hidden>Show all</button></p>
<div class="plot"><canvas tabindex="0" role="img" aria-label="${escapeMarkup(title)}"></canvas><div class="brush" hidden></div></div>${dataScript(data)}</div>`;
}
