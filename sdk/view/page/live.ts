import type { Action } from '../action.js';
import { escapeMarkup } from '../markup.js';
import type { TableData } from './table-data.js';

/** A server behind the page. With one, large things stay there, and clicks offer actions. */
export interface Live {
  /** Keeps something for the page to fetch, and gives its key. */
  keep(data: TableData | Uint8Array): string;
}

/** The attributes that make an element offer actions; nothing if there are none. */
export function actionAttributes(actions: readonly Action[] | undefined): string {
  return actions?.length ? ` data-actions="${escapeMarkup(JSON.stringify(actions))}" tabindex="0"` : '';
}

/** JSON inside a page. With every `<` escaped, no text can end the element. */
export function dataScript(data: unknown): string {
  return `<script type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
}
