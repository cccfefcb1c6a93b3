import { type BrowserComponent, BrowserComponents, Scene, sceneOf } from 'sluice-pm/experimental';
import { Analyser, type Context, Display, GraphLayout, Results } from 'sluice-pm/sdk';

// A step, so that layout runs on a worker, can be cancelled, and is kept like any other result.
@Analyser({
  id: 'scene',
  summary: 'Lays out the displays that a chain has made, for the page of the workbench.',
  helper: true,
  examples: ['read example.xes | process-map | scene'],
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
    const displays = results.items.flatMap(({ value }) => (value instanceof Display ? value : []));
    return { scene: await sceneOf(displays, { layout: this.layout, components: this.components }, context) };
  }
}
