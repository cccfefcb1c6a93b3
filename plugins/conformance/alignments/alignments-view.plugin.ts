import { counted } from 'sluice-pm/experimental';
import { FLOWCHART_CAPTION } from 'sluice-pm/plugins/flowchart';
import { quickPrecision } from 'sluice-pm/plugins/quality';
import {
  type Block,
  type Context,
  Converter,
  Display,
  type Figure,
  formatValue,
  Graph,
  Table,
  View,
} from 'sluice-pm/sdk';
import { Alignments } from './alignments.js';
import { activityActions } from './deviation-actions.js';
import { deviationChart, deviationGraph, GRAPH_LEGEND } from './deviation-graph.js';
import { type ActivityDeviations, countDeviations } from './deviations.js';
import { qualitySentence } from './quality-sentence.js';
import { variantTable } from './variant-table.js';

const CHARTED = 15;
const inputs = { alignments: Alignments };

@View({
  id: 'alignments-view',
  summary: 'Shows fitness and precision, and which activities are skipped or inserted.',
  inputs,
})
export class AlignmentsView {
  run({ alignments }: { alignments: Alignments }, context: Context) {
    const precision = quickPrecision(alignments, context);
    const deviating = countDeviations(alignments).activities.filter(({ cases }) => cases > 0);
    const blocks: Block[] = [
      { kind: 'figures', figures: figuresOf(alignments, precision) },
      {
        kind: 'text',
        text: qualitySentence(alignments.summary, precision?.value ?? null) + precisionRemark(precision),
      },
    ];
    if (deviating.length > 0) blocks.push(deviationTabs(alignments, deviating));
    return { view: new Display('Conformance', blocks) };
  }
}

@View({
  id: 'deviations-view',
  summary: "Draws the model with its deviations, above each variant's alignment.",
  inputs,
  only: 'report',
  order: 1,
})
export class DeviationsView {
  run({ alignments }: { alignments: Alignments }) {
    const drawing = (graph: Graph, caption: string): Block => ({
      kind: 'graph',
      caption: `${caption} Choose an activity to list only the variants that deviate there.`,
      legend: GRAPH_LEGEND,
      graph,
      filters: 'alignments',
    });
    const title = 'The model, with its deviations';
    const net = drawing(deviationGraph(alignments), 'A circle is a place, and a dark bar is a silent step.');
    const chart = deviationChart(alignments);
    const model: Block = chart
      ? {
          kind: 'tabs',
          title,
          tabs: [
            { label: 'Flowchart', blocks: [drawing(chart, `${FLOWCHART_CAPTION} Numbers count how often.`)] },
            { label: 'Petri net', blocks: [net] },
          ],
        }
      : { ...net, title };
    return { view: new Display('Deviations', [model, variantTable(alignments)]) };
  }
}

@Converter({
  id: 'alignments-to-graph',
  summary: 'Draws the model with its deviations.',
  examples: ['read example.xes | inductive-miner noise=0.2 | align | write deviations.svg'],
  inputs,
  outputs: { graph: Graph },
})
export class AlignmentsToGraph {
  run({ alignments }: { alignments: Alignments }) {
    return { graph: deviationGraph(alignments) };
  }
}

type Precision = ReturnType<typeof quickPrecision>;

function precisionRemark(precision: Precision): string {
  if (!precision) return ' Precision would be slow on this model; the step precision computes it.';
  if (!precision.sample) return '';
  return ` Precision is estimated from a sample of ${formatValue(precision.sample)} cases; the step precision gives it exactly.`;
}

function figuresOf({ summary, method }: Alignments, precision: Precision): Figure[] {
  const { cases, fitting, unfinished, cost, fitness } = summary;
  return [
    { label: 'Log fitness', value: fitness, format: 'percent' },
    {
      label: precision?.sample ? 'Precision, sampled' : 'Precision',
      value: precision?.value ?? null,
      format: 'percent',
    },
    { label: 'Cases', value: cases },
    { label: 'Fitting cases', value: fitting },
    { label: 'Deviating cases', value: cases - fitting - unfinished },
    ...(unfinished > 0 ? [{ label: 'Unfinished cases', value: unfinished }] : []),
    { label: 'Cost of deviations', value: cost },
    { label: 'Method', value: method },
  ];
}

function deviationTabs(alignments: Alignments, deviating: readonly ActivityDeviations[]): Block {
  const rowActions = deviating.map((row) => activityActions(alignments, row));
  const table = new Table(
    deviating.map((row) => ({ ...row, share: row.cases / alignments.caseCount })),
    [
      { key: 'activity', label: 'Activity' },
      { key: 'skipped', label: 'Skipped' },
      { key: 'inserted', label: 'Inserted' },
      { key: 'matched', label: 'Matched' },
      { key: 'cases', label: 'Deviating cases' },
      { key: 'share', label: 'Of all cases', format: 'percent' },
    ],
  );
  const top = deviating.slice(0, CHARTED);
  const series = [
    { name: 'Skipped', values: top.map(({ skipped }) => skipped) },
    { name: 'Inserted', values: top.map(({ inserted }) => inserted) },
  ];
  const chart = {
    type: 'bars',
    categories: top.map(({ activity }) => activity),
    series,
    value: { label: 'Deviations' },
    actions: rowActions.slice(0, CHARTED),
  } as const;
  return {
    kind: 'tabs',
    title: 'Where cases deviate',
    caption:
      'Skipped: the model needs it, and the case lacks it. Inserted: the case has it where the model allows none.',
    tabs: [
      { label: 'Table', blocks: [{ kind: 'table', table, rowActions }] },
      {
        label: top.length < deviating.length ? `Chart of the top ${CHARTED}` : 'Chart',
        blocks: [{ kind: 'chart', chart }],
      },
    ],
  };
}

@View({
  id: 'deviation-model',
  title: 'Model',
  summary: 'Draws the model with its deviations, by itself.',
  examples: ['read example.xes | inductive-miner noise=0.2 | align | deviation-model'],
  inputs,
  only: 'workbench',
  order: -1,
})
export class DeviationModel {
  run({ alignments }: { alignments: Alignments }) {
    const { cases, fitting, fitness } = alignments.summary;
    const caption = `${formatValue(fitting)} of ${counted(cases, 'case fits', 'cases fit')}, and the fitness is ${formatValue(fitness, 'percent')}. Numbers count how often, not cases. Choose a deviating activity to see its cases.`;
    const graph = deviationChart(alignments) ?? deviationGraph(alignments);
    return { view: new Display('Deviations', [{ kind: 'graph', caption, legend: GRAPH_LEGEND, graph }]) };
  }
}
