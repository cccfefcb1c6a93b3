export type { Action, StepCall } from './action.js';
export type { Axis, BarChart, Chart, HeatChart, PointChart, ScatterChart, SpanChart } from './chart.js';
export { type Block, Display, type Figure, type Medium } from './display.js';
export { type Chip, type Format, formatValue, isChip, type Tone } from './format.js';
export { Graph, type GraphEdge, GraphLayout, type GraphNode, type GraphOptions } from './graph.js';
export { htmlPage, type PageContent } from './html-page.js';
export { escapeMarkup } from './markup.js';
