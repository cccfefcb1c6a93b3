import type { Context } from '../plugin/context.js';
import { Portable } from '../plugin/object-type.js';
import type { BrowserComponent } from './component.js';
import type { Display } from './display.js';
import type { GraphLayout } from './graph.js';

/** Displays as a page takes them: JSON, with the drawings laid out. Its content is the renderer's own business. */
export class Scene extends Portable {
  static readonly typeId: string = 'sluice/Scene';

  constructor(readonly content: object) {
    super();
  }

  toJSON(): Record<string, never> {
    return {};
  }
}

/** Lays out displays for the workbench. */
export async function sceneOf(
  displays: readonly Display[],
  tools: { readonly layout: GraphLayout; readonly components: readonly BrowserComponent[] },
  context: Pick<Context, 'warn' | 'checkpoint'>,
): Promise<Scene> {
  const { SceneBuilder } = await import('../../framework/renderer/scene-builder.js');
  return new Scene(await new SceneBuilder(tools, context, true).build(displays));
}
