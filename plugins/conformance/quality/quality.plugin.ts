import { callAlign } from 'sluice-pm/plugins/alignments';
import { Analyser, type Context, Display, EventLog, PetriNet, type Reference, type Tabular, View } from 'sluice-pm/sdk';
import { whyEndless } from './endless-net.js';
import { Evaluation, Measure } from './evaluation.js';
import { generalization, simplicity } from './measures.js';
import { precision } from './precision.js';

type Args = { log: EventLog; net: PetriNet };
const PRECISION_PAPER: Reference = {
  authors: [
    'Adriansyah, Arya',
    'Munoz-Gama, Jorge',
    'Carmona, Josep',
    'van Dongen, Boudewijn F.',
    'van der Aalst, Wil M. P.',
  ],
  title: 'Measuring Precision of Modeled Behavior',
  year: 2015,
  journal: 'Information Systems and e-Business Management',
};
const GENERALIZATION_PAPER: Reference = {
  authors: ['Buijs, Joos C. A. M.', 'van Dongen, Boudewijn F.', 'van der Aalst, Wil M. P.'],
  title: 'Quality Dimensions in Process Discovery: The Importance of Fitness, Precision, Generalization and Simplicity',
  year: 2014,
  journal: 'International Journal of Cooperative Information Systems',
};
const inputs = { log: EventLog, net: PetriNet };

@Analyser({
  id: 'precision',
  title: 'Measure how precise a model is',
  summary: 'Measures how little a model allows beyond what the log does.',
  keywords: ['ETC', 'escaping edges', 'quality', 'underfitting'],
  description:
    'It is 1 − escaping / allowed, summed over every event of the aligned traces. Allowed are the activities that the ' +
    'model permits before that event; escaping are those that follow the same prefix nowhere in the aligned log.',
  examples: ['read example.xes | inductive-miner noise=0.2 | precision'],
  references: [PRECISION_PAPER],
  inputs,
  outputs: { precision: Measure },
})
export class Precision {
  async run({ log, net }: Args, context: Context) {
    return { precision: new Measure('Precision', precision(await callAlign(context, log, net), context)) };
  }
}

@Analyser({
  id: 'generalization',
  title: 'Measure how well a model generalizes',
  summary: 'Measures how well the log backs each transition of a model.',
  description: 'It is 1 less the mean over the transitions of 1/√(firings in the aligned log).',
  examples: ['read example.xes | inductive-miner | generalization'],
  references: [GENERALIZATION_PAPER],
  inputs,
  outputs: { generalization: Measure },
})
export class Generalization {
  async run({ log, net }: Args, context: Context) {
    return { generalization: new Measure('Generalization', generalization(await callAlign(context, log, net))) };
  }
}

@Analyser({
  id: 'simplicity',
  title: 'Measure how simple a net is',
  summary: 'Measures how few arcs the nodes of a net have.',
  description: 'It is 1 / (1 + d), where d is how far the mean number of arcs at a node is above 2.',
  examples: ['read example.xes | inductive-miner | simplicity'],
  inputs: { net: PetriNet },
  outputs: { simplicity: Measure },
})
export class Simplicity {
  run({ net }: { net: PetriNet }) {
    return { simplicity: new Measure('Simplicity', simplicity(net)) };
  }
}

@Analyser({
  id: 'evaluate',
  title: 'Score a model against a log',
  summary: 'Gives fitness, precision, their F-score, generalization, simplicity, size and soundness of a model.',
  keywords: ['quality', 'F-score', 'benchmark', 'compare', 'how good', 'model quality'],
  examples: ['read example.xes | inductive-miner noise={0,0.2,0.5} | evaluate'],
  references: [PRECISION_PAPER, GENERALIZATION_PAPER],
  inputs,
  outputs: { evaluation: Evaluation },
})
export class Evaluate {
  async run({ log, net }: Args, context: Context) {
    const alignments = await callAlign(context, log, net).catch((error: unknown) => {
      const reason = whyEndless(net, error, context);
      if (!reason) throw error;
      context.warn(reason);
      return { net, reason };
    });
    return { evaluation: new Evaluation(alignments, context) };
  }
}

@View({ id: 'measure-view', summary: 'Shows one measure of quality.', inputs: { measure: Measure } })
export class MeasureView {
  run({ measure }: { measure: Measure }) {
    return { view: asFigures(measure.name, measure) };
  }
}

@View({
  id: 'evaluation-view',
  summary: "Shows the measures of a model's quality.",
  inputs: { evaluation: Evaluation },
})
export class EvaluationView {
  run({ evaluation }: { evaluation: Evaluation }) {
    return { view: asFigures('Quality of the model', evaluation, evaluation.reason) };
  }
}

function asFigures(title: string, result: Tabular, caption?: string): Display {
  const table = result.toTable();
  const values = table.cells(table.rows[0]);
  const figures = table.columns.map(({ key, label = key, format }, at) => ({ label, format, value: values[at] }));
  return new Display(title, [{ kind: 'figures', figures, ...(caption && { caption }) }]);
}
