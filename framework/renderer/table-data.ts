// A table as the page carries it. Both the exporter and the page's script draw rows from this.

import type { Action } from '../../sdk/view/action.js';
import { escapeMarkup } from '../../sdk/view/markup.js';
import { actionAttributes } from './page.js';

/** Text; text with the number that it sorts by; or chips, as indices into the table's list of them. */
export type CellData = string | { readonly text: string; readonly sort: number } | readonly number[];

export interface TableData {
  readonly kinds: readonly ('text' | 'number' | 'sequence')[];
  readonly rows: readonly (readonly CellData[])[];
  /** Each distinct chip once, as `[text, tone, symbol]`: thousands of variants repeat a few activities. */
  readonly chips: readonly (readonly [string, string, string])[];
  readonly tagNames: readonly string[];
  /** For each row, indices into `tagNames`. */
  readonly tags: readonly (readonly number[])[];
  readonly actions?: readonly (readonly Action[])[];
}

export const PAGE_ROWS = 10;
const SHOWN_CHIPS = 60;
/** A time or an id stays on one line. */
const SHORT_TEXT = 20;

export function chipHtml([text, tone, symbol]: readonly [string, string, string]): string {
  return `<span class="chip ${escapeMarkup(tone)}">${symbol && `<b>${escapeMarkup(symbol)}</b> `}${escapeMarkup(text)}</span>`;
}

/** A long sequence is cut, with a button for the rest, unless the row is `expanded`. */
export function rowHtml({ rows, kinds, chips, actions }: TableData, index: number, expanded = false): string {
  const cells = rows[index].map((cell, column) => {
    if (typeof cell === 'string')
      return `<td class="${kinds[column]}${cell.length <= SHORT_TEXT ? ' short' : ''}">${escapeMarkup(cell)}</td>`;
    if ('text' in cell) return `<td class="${kinds[column]}">${escapeMarkup(cell.text)}</td>`;
    const shown = expanded || cell.length <= SHOWN_CHIPS + 5 ? cell : cell.slice(0, SHOWN_CHIPS);
    const rest =
      shown.length < cell.length ? `<button data-expand="${index}">${cell.length - shown.length} more</button>` : '';
    return `<td class="${kinds[column]}">${shown.map((chip) => chipHtml(chips[chip])).join(' ') || '–'} ${rest}</td>`;
  });
  return `<tr${actionAttributes(actions?.[index])}>${cells.join('')}</tr>`;
}
