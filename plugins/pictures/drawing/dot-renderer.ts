import type { Viz } from '@viz-js/viz';

/** Turns DOT into SVG. It gives nothing where Graphviz fails. */
export interface DotRenderer {
  render(dot: string): Promise<string | undefined>;
}

/** Runs Graphviz on the thread that calls it. */
export class LocalRenderer implements DotRenderer {
  private viz?: Promise<Viz>;

  load(): Promise<Viz> {
    this.viz ??= import('@viz-js/viz').then(({ instance }) => instance());
    return this.viz;
  }

  async render(dot: string): Promise<string | undefined> {
    const viz = await this.load();
    try {
      return viz.renderString(dot, { format: 'svg' });
    } catch {
      // A failure can leave the module's memory spoilt.
      this.viz = undefined;
      return undefined;
    }
  }
}
