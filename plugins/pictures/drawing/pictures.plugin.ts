import { type Context, Exporter, Graph, GraphLayout, type OutputFile, Type } from 'sluice-pm/sdk';
import { toDot } from './dot.js';

@Exporter({
  id: 'svg-exporter',
  summary: 'Draws a model or a graph as SVG.',
  examples: ['read example.xes | dfg | write map.svg'],
  format: 'svg',
  extensions: ['.svg'],
  inputs: { graph: Graph },
  inject: [GraphLayout],
})
export class SvgExporter {
  constructor(private readonly layout: GraphLayout) {}

  async run({ graph, file }: { graph: Graph; file: OutputFile }) {
    file.write(`<?xml version="1.0" encoding="UTF-8"?>\n${await this.layout.toSvg(graph)}`);
  }
}

@Exporter({
  id: 'png-exporter',
  summary: 'Draws a model or a graph as PNG.',
  description: 'The font is built in, so every machine gives the same picture. For East Asian scripts, write SVG.',
  examples: ['read example.xes | dfg | write map.png'],
  format: 'png',
  extensions: ['.png'],
  inputs: { graph: Graph },
  params: { scale: Type.Number({ minimum: 0.1, maximum: 10, default: 2, description: 'Pixels per point.' }) },
  inject: [GraphLayout],
})
export class PngExporter {
  constructor(private readonly layout: GraphLayout) {}

  async run({ graph, scale, file }: { graph: Graph; scale: number; file: OutputFile }, context: Context) {
    const { rasterise } = await import('./raster.js');
    file.write(await rasterise(await this.layout.toSvg(graph), scale, context.warn));
  }
}

@Exporter({
  id: 'dot-exporter',
  summary: "Writes a model or a graph in Graphviz's DOT language.",
  examples: ['read example.xes | dfg | write map.dot'],
  format: 'dot',
  extensions: ['.dot', '.gv'],
  inputs: { graph: Graph },
})
export class DotExporter {
  run({ graph, file }: { graph: Graph; file: OutputFile }) {
    file.write(toDot(graph));
  }
}
