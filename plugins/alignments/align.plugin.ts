import { type Context, didYouMean, EventLog, LinearSolver, oneOf, PetriNet, Replayer, Type } from 'sluice-pm/sdk';
import { alignAndSpread, DEFAULT_MAX_STATES, isWorthSpreading, type Spreader } from './align-log.js';
import { Alignments, type Method } from './alignments.js';
import { ALIGN } from './call-align.js';
import type { Cost } from './problem.js';

interface Args {
  log: EventLog;
  net: PetriNet;
  logCost: Cost;
  modelCost: Cost;
  method: Method | 'auto';
  maxStates: number;
  maxSeconds?: number;
  part: boolean;
}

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
    method: oneOf(['auto', 'prefix', 'tree', 'search', 'equation'], {
      default: 'auto',
      description:
        'On the reachability graph (prefix), on the blocks of the model (tree), or by A*, with the marking equation ' +
        'where it is needed (search) or from the start (equation). All give the same costs; auto picks from the model.',
    }),
    maxStates: Type.Integer({
      minimum: 1,
      maximum: 10_000_000,
      default: DEFAULT_MAX_STATES,
      description: 'How many states the search may visit for one case, before it leaves the case unfinished.',
    }),
    maxSeconds: Type.Optional(
      Type.Number({ exclusiveMinimum: 0, description: 'How long the search for one case may take.' }),
    ),
    part: Type.Boolean({
      default: false,
      description: 'Set by align on the parts of a log that it hands to other threads.',
    }),
  },
  inject: [LinearSolver],
})
export class Align {
  constructor(private readonly solver: LinearSolver) {}

  async run({ log, net, part, ...options }: Args, context: Context) {
    if (!part) warnOfMismatches(log, net, options, context);
    const spreader: Spreader = {
      jobs: context.jobs,
      pays: isWorthSpreading,
      async align(parts, method) {
        const results = await context.map(
          ALIGN,
          parts.map((log) => ({ ...options, log, net, method, part: true })),
        );
        return results.map(({ alignments }) => alignments as Alignments);
      },
    };
    const settings = { ...options, solver: this.solver, monitor: context };
    const alignments = await alignAndSpread(log, net, settings, context.jobs > 1 && !part ? spreader : undefined);
    const unfinished = part ? 0 : alignments.sum(({ cost }) => Number(cost === null));
    if (unfinished > 0) {
      const budget = `maxStates (${options.maxStates})${options.maxSeconds ? ' or maxSeconds' : ''}`;
      context.warn(
        `${unfinished} of ${log.caseCount} cases are unfinished and left out of the totals. Raise ${budget}.`,
      );
    }
    return { alignments };
  }
}

function warnOfMismatches(
  log: EventLog,
  net: PetriNet,
  costs: Pick<Args, 'logCost' | 'modelCost'>,
  context: Context,
): void {
  const labels = net.transitions.flatMap(({ label }) => label ?? []);
  warnOfUnusedCosts('logCost', costs.logCost, log.activities, 'log', context);
  warnOfUnusedCosts('modelCost', costs.modelCost, labels, 'model', context);
  if (log.eventCount > 0 && labels.length > 0 && !labels.some((label) => log.activities.includes(label))) {
    context.warn(
      `The log and the model share no activity: the log has "${log.activities[0]}", the model "${labels[0]}".`,
    );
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
