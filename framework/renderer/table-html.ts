import { formatValue } from '../../sdk/view/format.js';
import { escapeMarkup } from '../../sdk/view/markup.js';
import { dataScript, type Page } from './page.js';
import type { SceneBlock } from './scene.js';
import { PAGE_ROWS, rowHtml } from './table-data.js';

/** The first rows as HTML, which shows without a script, and all of them as data for sorting and filtering. */
export function tableHtml({ id, heads: labels, data, length, total, part }: SceneBlock<'table'>, page: Page): string {
  if (total === 0) return '<p class="caption">No rows.</p>';
  const heads = labels.map(
    (label, column) => `<th class="${data.kinds[column]}" scope="col"><button>${escapeMarkup(label)}</button></th>`,
  );
  const rows = data.rows.slice(0, PAGE_ROWS).map((_, index) => rowHtml(data, index));
  const cut =
    total > length
      ? `<p class="caption">The first ${formatValue(length)} of ${formatValue(total)} rows. Write .csv for all of them.</p>`
      : '';
  return `<div class="table" data-id="${escapeMarkup(id)}">
<div class="toolbar"><input type="search" placeholder="Filter rows" aria-label="Filter rows"><button class="tag" hidden></button>
<span class="count" role="status"></span><button class="previous" aria-label="Previous rows">‹</button><button class="next" aria-label="Next rows">›</button>
<select aria-label="Rows per page"><option>${PAGE_ROWS}</option><option>50</option><option>200</option></select></div>
<div class="scroll" tabindex="0"><table><thead><tr>${heads.join('')}</tr></thead><tbody>${rows.join('')}</tbody></table></div>
${dataScript(part === undefined ? data : { key: `${page.key}-${part}`, length, kinds: data.kinds })}</div>${cut}`;
}
