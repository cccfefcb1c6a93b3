import { type Context, didYouMean, EventLog, oneOf, PetriNet, Replayer, Type } from 'sluice-pm/sdk';
import { type AlignOptions, alignLog, DEFAULT_MAX_STATES } from './align-log.js';
import { Alignments } from './alignments.js';
import type { Cost } from './problem.js';

const price = Type.Number({ minimum: 0, maximum: 1e9 });
const costOfMove = (move: string) =>
  Type.Union([price, Type.Record(Type.String(), price)], {
    default: 1,
    description: `The cost of ${move}: a number, or a JSON object by activity, with 1 for those it leaves out.`,
  });

@Replayer({
  id: 'align',
  summary: 'Finds for each case the closest run of a model, and so its deviations and the fitness.',
  description:
    'Alignments are optimal. Fitness is 1 − cost / worst, where worst is the cost of all events as log moves ' +
    'plus the cheapest run of the model.',
  examples: [
    'read example.xes | inductive-miner noise=0.2 | align',
    'read example.xes as all | filter-variants top=1 | inductive-miner | align log=@all logCost=2 method=search',
  ],
  inputs: { log: EventLog, net: PetriNet },
  outputs: { alignments: Alignments },
  params: {
    logCost: costOfMove('an event that the model cannot follow'),
    modelCost: costOfMove('an activity that the model needs and the case lacks'),
    method: oneOf(['auto', 'prefix', 'search'], {
      default: 'auto',
      description: 'How to align. All methods give the same costs; auto picks one from the model.',
    }),
    maxStates: Type.Integer({
      minimum: 1,
      maximum: 10_000_000,
      default: DEFAULT_MAX_STATES,
      description: 'How many states the search may visit for one case, before it leaves the case unfinished.',
    }),
  },
})
export class Align {
  run(
    { log, net, ...options }: { log: EventLog; net: PetriNet } & Required<Omit<AlignOptions, 'monitor'>>,
    context: Context,
  ) {
    const labels = net.transitions.flatMap(({ label }) => label ?? []);
    warnOfUnusedCosts('logCost', options.logCost, log.activities, 'log', context);
    warnOfUnusedCosts('modelCost', options.modelCost, labels, 'model', context);
    if (log.eventCount > 0 && labels.length > 0 && !labels.some((label) => log.activities.includes(label))) {
      context.warn(
        `The log and the model share no activity: the log has "${log.activities[0]}", the model "${labels[0]}".`,
      );
    }
    const alignments = alignLog(log, net, { ...options, monitor: context });
    const unfinished = alignments.sum(({ cost }) => Number(cost === null));
    if (unfinished > 0) {
      context.warn(
        `${unfinished} of ${log.caseCount} cases are unfinished and left out of the totals. Raise maxStates (${options.maxStates}).`,
      );
    }
    return { alignments };
  }
}

function warnOfUnusedCosts(
  parameter: string,
  cost: Cost,
  known: readonly string[],
  owner: string,
  context: Context,
): void {
  for (const activity of Object.keys(cost).filter((key) => !known.includes(key))) {
    context.warn(`${parameter} names "${activity}", which the ${owner} lacks.${didYouMean(activity, known)}`);
  }
}
