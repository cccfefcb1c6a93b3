import type { Action } from '../../sdk/view/action.js';
import { escapeMarkup } from '../../sdk/view/markup.js';
import type { SceneBlock } from './scene.js';

/** What a component knows of the page that it draws on. */
export interface Page {
  /** Tells this scene from the others: on the server for its parts, and in a report for its anchors. */
  readonly key: string;
  /** Draws the blocks within a block. */
  blocks(blocks: readonly SceneBlock[]): string;
}

/** The attributes that make an element offer actions; nothing if there are none. */
export function actionAttributes(actions: readonly Action[] | undefined): string {
  return actions?.length ? ` data-actions="${escapeMarkup(JSON.stringify(actions))}" tabindex="0"` : '';
}

/** JSON inside a page. With every `<` escaped, no text can end the element. */
export function dataScript(data: unknown): string {
  return `<script type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
}
