import type { Context } from '../plugin/context.js';
import type { BrowserComponent } from './component.js';
import type { Block } from './display.js';
import type { GraphLayout } from './graph.js';

/** What a page shows. */
export interface PageContent {
  readonly title: string;
  /** The steps that led to it, as text. */
  readonly steps: readonly string[];
  readonly sections: readonly { readonly title: string; readonly step: string; readonly blocks: readonly Block[] }[];
  /** @experimental Those that its `component` blocks can name. */
  readonly components?: readonly BrowserComponent[];
}

/** One HTML document that opens offline, drawn by the renderer that the workbench uses too. */
export async function htmlPage(
  content: PageContent,
  layout: GraphLayout,
  context: Pick<Context, 'warn' | 'checkpoint'>,
): Promise<string> {
  return (await import('../../framework/renderer/report-html.js')).reportHtml(content, layout, context);
}
