import { serviceList } from '../plugin/services.js';
import type { Action } from './action.js';

/** Draws the `component` blocks that name it, in a report and in the workbench. */
export interface BrowserComponent {
  /** Unique among all packages, such as `acme-gauge`. */
  readonly name: string;
  /**
   * Runs in the browser, where it is sent as text, so it can use nothing from around it: no import, and not `this`.
   * In the workbench, `offer` opens a menu of actions at a click.
   */
  draw(element: HTMLElement, data: never, offer?: (actions: readonly Action[], click: MouseEvent) => void): void;
}

/** A package brings a component as a service that provides `one`. */
export const BrowserComponents = serviceList<BrowserComponent>('browser-component');
