import type { Action } from '../../../sdk/view/action.js';
import type { PageRequest, TablePage } from '../table-pages.js';

/** An item of a menu: a plugin's action, or something that the page does itself. */
export type Offer = Action | { readonly label: string; perform(): void };

/** What the workbench adds to a page. A report has none. */
export interface PageServer {
  rows(key: string, request: PageRequest): Promise<TablePage>;
  bytes(key: string): Promise<ArrayBuffer>;
  /** Opens a menu at a point of the window. Without a heading, as for a button, a lone offer is taken at once. */
  offer(actions: readonly Offer[], at: { x: number; y: number }, heading?: string): void;
}
