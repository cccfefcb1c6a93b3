import { counted } from 'sluice-pm/experimental';
import { alignParts } from 'sluice-pm/plugins/alignments';
import { matchLabels } from 'sluice-pm/plugins/nets';
import {
  Analyser,
  type Context,
  Display,
  EventLog,
  formatValue,
  PetriNet,
  SluiceError,
  Transformer,
  Type,
  View,
} from 'sluice-pm/sdk';
import { CrossValidation, dealFolds, type Fold } from './cross-validation.js';
import { whyEndless } from './endless-net.js';
import { Evaluation } from './evaluation.js';
import { mineNet } from './mine-net.js';

@Analyser({
  id: 'cross-validate',
  title: 'Test a miner on unseen cases',
  summary: 'Measures a miner on cases that it did not learn from, with the mean and spread over k folds.',
  keywords: ['cross-validation', 'k-fold', 'holdout', 'generalization', 'compare', 'overfitting'],
  description:
    'The cases are dealt at random into parts of equal size. For each part, the miner learns from all the others, and ' +
    'its model is evaluated on that part. The same seed gives every miner the same parts. Precision is lower on a ' +
    'part than on the whole log, because fewer cases show less of what a model allows: compare only equal folds.',
  examples: ["read example.xes | cross-validate 'inductive-miner noise=0.2' folds=3"],
  inputs: { log: EventLog },
  outputs: { validation: CrossValidation },
  params: {
    miner: Type.String({
      default: 'discover',
      runs: true,
      description:
        "A miner's id, with its arguments in quotes: 'inductive-miner noise=0.2'. Filters may come before it.",
    }),
    folds: Type.Integer({
      minimum: 2,
      maximum: 1000,
      default: 5,
      description: 'Into how many parts the cases are dealt.',
    }),
    seed: Type.Integer({ default: 0, description: 'Another seed deals the cases differently.' }),
  },
})
export class CrossValidate {
  async run(
    { log, miner, folds, seed }: { log: EventLog; miner: string; folds: number; seed: number },
    context: Context,
  ) {
    if (log.caseCount < folds) {
      throw new SluiceError(
        `${folds} folds need at least ${folds} cases, and the log has ${log.caseCount}.\nLower folds=, or use evaluate.`,
      );
    }
    const foldOf = dealFolds(log.caseCount, folds, seed);
    const pairs: { log: EventLog; net: PetriNet }[] = [];
    for (let fold = 0; fold < folds; fold++) {
      context.progress(fold, folds);
      const [part, others] = [true, false].map((inside) =>
        log.filterCases(({ index }) => (foldOf[index] === fold) === inside),
      );
      // One part may well lack an activity, so the labels are checked against the whole log.
      pairs.push({ log: part, net: matchLabels(await mineNet(context, miner, others), log, context) });
    }
    const rows = (await alignFolds(context, pairs)).map((alignments, fold): Fold => {
      const cases = pairs[fold].log.caseCount;
      if ('reason' in alignments) context.warn(`Fold ${fold + 1}: ${alignments.reason}`);
      const unfinished = 'reason' in alignments ? 0 : alignments.summary.unfinished;
      if (unfinished > 0)
        context.warn(
          `In fold ${fold + 1}, ${unfinished} of ${counted(cases, 'case')} ${unfinished === 1 ? 'was too hard to align, and is' : 'were too hard to align, and are'} left out.`,
        );
      const { fitness, precision, fScore, size, sound } = new Evaluation(alignments, context);
      return { fold: fold + 1, cases, fitness, precision, fScore, size, sound };
    });
    return { validation: new CrossValidation(miner, rows) };
  }
}

/** One net that cannot end fails all the folds, so the others are then aligned without it. */
async function alignFolds(context: Context, pairs: readonly { log: EventLog; net: PetriNet }[]) {
  try {
    return await alignParts(context, pairs);
  } catch (error) {
    const reasons = pairs.map(({ net }) => whyEndless(net, error, context));
    if (!reasons.some(Boolean)) throw error;
    const others = pairs.filter((_, fold) => !reasons[fold]);
    const aligned = await alignParts(context, others);
    return pairs.map((pair, fold) => {
      const reason = reasons[fold];
      return reason ? { net: pair.net, reason } : aligned[others.indexOf(pair)];
    });
  }
}

@Transformer({
  id: 'as-net',
  summary: 'Gives a model of any kind as a Petri net. Steps that run a miner of your choice end with it.',
  helper: true,
  examples: ['read example.xes | inductive-miner | as-net'],
  inputs: { net: PetriNet },
  outputs: { net: PetriNet },
})
export class AsNet {
  run({ net }: { net: PetriNet }) {
    return { net };
  }
}

@View({
  id: 'cross-validation-view',
  summary: 'Shows the mean and spread of each measure, and the folds.',
  inputs: { validation: CrossValidation },
})
export class CrossValidationView {
  run({ validation }: { validation: CrossValidation }) {
    const figures = validation.overview().map(({ label, format, mean, stdev }) => ({
      label,
      value: mean === null ? null : `${formatValue(mean, format)} ± ${formatValue(stdev, format)}`,
    }));
    return {
      view: new Display(`Cross-validation of ${validation.miner}`, [
        { kind: 'figures', caption: 'The mean over the folds, ± the standard deviation.', figures },
        { kind: 'table', table: validation.toTable() },
      ]),
    };
  }
}
