import type { Context } from '../../sdk/plugin/context.js';
import { messageOf } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import type { ScatterChart } from '../../sdk/view/chart.js';
import type { BrowserComponent } from '../../sdk/view/component.js';
import type { Block, Display } from '../../sdk/view/display.js';
import { formatValue } from '../../sdk/view/format.js';
import type { GraphLayout } from '../../sdk/view/graph.js';
import { legibleSvg } from '../../sdk/view/legible-svg.js';
import { gridSvg } from './grid-svg.js';
import type { DrawingData, ScatterData, SceneBlock, SceneContent } from './scene.js';
import { sweepCharts } from './sweep-charts.js';
import { tableData } from './table-cells.js';
import { PAGE_ROWS, type TableData } from './table-data.js';

/** A longer table stays on the server, if there is one. */
const MAX_SENT_ROWS = 200;

type Of<Kind> = Extract<Block, { kind: Kind }>;

/** Turns displays into a scene. Without a server behind the page, all data is in the blocks, and there are no actions. */
export class SceneBuilder {
  private readonly parts: (TableData | Uint8Array)[] = [];
  private readonly scripts: Record<string, string> = {};

  constructor(
    private readonly tools: { readonly layout: GraphLayout; readonly components?: readonly BrowserComponent[] },
    private readonly context: Pick<Context, 'warn' | 'checkpoint'>,
    private readonly hasServer: boolean,
  ) {}

  async build(displays: readonly Pick<Display, 'title' | 'blocks' | 'settings'>[]): Promise<SceneContent> {
    const { title = '', settings = {} } = displays[0] ?? {};
    const blocks = await this.blocks(displays.flatMap((display) => display.blocks));
    return { title, settings, blocks, parts: this.parts, scripts: this.scripts };
  }

  private async blocks(blocks: readonly Block[]): Promise<SceneBlock[]> {
    const built: SceneBlock[] = [];
    for (const block of blocks.flatMap((each) => (each.kind === 'table' ? [each, ...sweepCharts(each.table)] : each))) {
      this.context.checkpoint();
      const { title, caption, legend, anchor, actions } = block;
      built.push({ title, caption, legend, anchor, ...(this.hasServer && { actions }), ...(await this.body(block)) });
    }
    return built;
  }

  private async body(block: Block): Promise<SceneBlock> {
    switch (block.kind) {
      case 'text':
        return { kind: 'text', text: block.text, tone: block.tone, code: block.code, evidence: block.evidence };
      case 'figures':
        return {
          kind: 'figures',
          figures: block.figures.map(({ label, value, format }) => ({ label, text: formatValue(value, format) })),
        };
      case 'table':
        return this.table(block);
      case 'chart': {
        const { chart } = block;
        if (chart.type === 'scatter') return { kind: 'scatter', data: this.points(chart) };
        return {
          kind: 'chart',
          chart: 'categories' in chart && !this.hasServer ? { ...chart, actions: undefined } : chart,
        };
      }
      case 'graph':
        return this.drawing(block).catch((error: unknown) => this.leftOut('A drawing', messageOf(error)));
      case 'tabs': {
        const tabs = [];
        for (const { label, blocks } of block.tabs) tabs.push({ label, blocks: await this.blocks(blocks) });
        return { kind: 'tabs', tabs };
      }
      case 'layout': {
        const rows = block.rows.map((): { title: string; blocks: SceneBlock[] }[] => []);
        for (const [at, row] of block.rows.entries())
          for (const { title, blocks } of row) rows[at].push({ title, blocks: await this.blocks(blocks) });
        return { kind: 'layout', rows };
      }
      case 'component':
        return this.component(block);
    }
  }

  /** One block is not worth the whole page. */
  private leftOut(what: string, reason: string): SceneBlock {
    this.context.warn(`${what} is left out of the ${this.hasServer ? 'view' : 'report'}. ${reason}`);
    return { kind: 'text', text: reason, tone: 'warning' };
  }

  private table(block: Of<'table'>): SceneBlock {
    const { table, id = '', rowActions } = block;
    const data = { ...tableData(block), ...(this.hasServer && { actions: rowActions }) };
    const heads = table.columns.map(({ key, label }) => label ?? key);
    const whole = { kind: 'table', id, heads, data, length: data.rows.length, total: table.length } as const;
    if (!this.hasServer || table.length <= MAX_SENT_ROWS) return whole;
    const first = { ...data, rows: data.rows.slice(0, PAGE_ROWS), actions: rowActions?.slice(0, PAGE_ROWS), tags: [] };
    return { ...whole, data: first, part: this.parts.push(data) - 1 };
  }

  private points({ x, y, lanes, xs, ends, ys, colours, series, brush }: ScatterChart): ScatterData {
    const arrays = [xs, ...(ends ? [ends] : []), ys, colours];
    const bytes = Buffer.concat(
      arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
    );
    const data = { x, y, lanes, series, count: xs.length, hasEnds: ends !== undefined };
    return this.hasServer
      ? { ...data, brush, points: { part: this.parts.push(bytes) - 1 } }
      : { ...data, points: { base64: bytes.toString('base64') } };
  }

  private async drawing({ graph, filters, tokens }: Of<'graph'>): Promise<SceneBlock> {
    const { nodes, edges } = graph;
    // A package's layout is its house style, and so draws all that a report has.
    const isOnGrid =
      nodes.length > 0 && nodes.every(({ at }) => at) && (this.hasServer || this.tools.layout.leavesGrids);
    const svg = isOnGrid ? gridSvg(graph) : await legibleSvg(this.tools.layout, graph);
    const data: DrawingData = {
      tags: filters === undefined ? [] : nodes.map(({ tag }) => tag ?? null),
      tokens: tokens?.length ? tokens : undefined,
      ...(this.hasServer && { nodes: nodes.map(({ actions }) => actions), edges: edges.map(({ actions }) => actions) }),
    };
    return { kind: 'graph', svg, filters, data };
  }

  private component({ name, data, text }: Of<'component'>): SceneBlock {
    const { components = [] } = this.tools;
    const component = components.findLast((each) => each.name === name);
    if (!component) {
      const hint = didYouMean(
        name,
        components.map((each) => each.name),
      );
      return this.leftOut('A block', `No package brings the component "${name}".${hint} It would show: ${text}`);
    }
    this.scripts[name] = scriptOf(component);
    return { kind: 'component', name, data, text };
  }
}

/** A script that leaves the component's `draw` where the page looks for it. */
function scriptOf({ name, draw }: BrowserComponent): string {
  const source = String(draw);
  // The source of a method is no expression by itself.
  const expression = /^(async\s+)?draw\s*\(/.test(source) ? `({ ${source} }).draw` : source;
  // The compiler of plugins wraps inner functions in `__name`.
  const script = `((__name) => { (globalThis.sluiceComponents ??= {})[${JSON.stringify(name)}] = ${expression}; })((value) => value);`;
  return script.replace(/<(?=\/script|!--)/gi, '\\x3c');
}
