import { type BrowserComponent, BrowserComponents, Scene, sceneOf } from 'sluice-pm/experimental';
import { Analyser, type Context, Display, GraphLayout, Results } from 'sluice-pm/sdk';

// A step, so that layout runs on a worker, can be cancelled, and is kept like any other result.
@Analyser({
  id: 'scene',
  summary: 'Lays out what a chain has made, for the page of the workbench.',
  helper: true,
  examples: ['read example.xes | log-summary | scene'],
  inputs: { results: Results },
  outputs: { scene: Scene },
  inject: [GraphLayout, BrowserComponents.all],
})
export class LayOutScene {
  constructor(
    private readonly layout: GraphLayout,
    private readonly components: BrowserComponent[],
  ) {}

  async run({ results }: { results: Results }, context: Context) {
    const displays: Display[] = [];
    for (const { value } of results.items)
      displays.push(...(value instanceof Display ? [value] : await context.view(value)));
    return { scene: await sceneOf(displays, { layout: this.layout, components: this.components }, context) };
  }
}
