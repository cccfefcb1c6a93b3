import { closedCases, counted, withHints } from 'sluice-pm/experimental';
import { matchLabels } from 'sluice-pm/plugins/nets';
import { type Context, didYouMean, EventLog, LinearSolver, oneOf, PetriNet, Replayer, Type } from 'sluice-pm/sdk';
import { alignLog, alignOrDelegate, DEFAULT_MAX_STATES, type Delegate } from './align-log.js';
import { Alignments, type Method } from './alignments.js';
import { alignParts } from './call-align.js';
import type { Cost } from './problem.js';

interface Args {
  log: EventLog;
  net: PetriNet;
  logCost: Cost;
  modelCost: Cost;
  method: Method | 'auto';
  maxStates: number;
  maxSeconds?: number;
}

const price = Type.Number({ minimum: 0, maximum: 1e9 });
const costOfMove = (move: string) =>
  Type.Union([price, Type.Record(Type.String(), price)], {
    default: 1,
    description: `The cost of ${move}: a number, or a JSON object by activity, with 1 for those it leaves out.`,
  });

const params = {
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
    Type.Number({ unit: 'seconds', exclusiveMinimum: 0, description: 'How long the search for one case may take.' }),
  ),
};

/** Threads take a while to start and warm up, so they are called on only when this much work seems to be left. */
const WORTH_SPREADING_MS = 2000;
/** A float has 15 digits, and a sum over a long case needs three of them. */
const WIDEST_COST_RATIO = 1e12;
const SAMPLE_MS = 300;

@Replayer({
  id: 'align',
  title: 'Check a log against a model',
  summary: 'Finds for each case the closest run of a model, and so its deviations and the fitness.',
  keywords: [
    'conformance',
    'fitness',
    'deviation',
    'A*',
    'check against a model',
    'alignments',
    'skipped steps',
    'deviations',
  ],
  description:
    'Alignments are optimal. Fitness is 1 − cost / worst, where worst is the cost of all events as log moves ' +
    'plus the cheapest run of the model.',
  references: [
    {
      authors: ['Adriansyah, Arya'],
      title: 'Aligning Observed and Modeled Behavior',
      year: 2014,
      school: 'Eindhoven University of Technology',
    },
    {
      authors: ['van Dongen, Boudewijn F.'],
      title: 'Efficiently Computing Alignments: Using the Extended Marking Equation',
      year: 2018,
      conference: 'Business Process Management (BPM 2018)',
      doi: '10.1007/978-3-319-98648-7_12',
    },
    {
      authors: ['Schwanen, Christopher T.', 'Pakusa, Wied', 'van der Aalst, Wil M. P.'],
      title: 'A Dynamic Programming Approach for Alignments on Process Trees',
      year: 2024,
      conference: 'Process Mining Workshops (ICPM 2024)',
    },
  ],
  examples: [
    'read example.xes | inductive-miner noise=0.2 | align',
    'read example.xes as all | filter-variants top=1 | inductive-miner | align log=@all logCost=2 method=search',
  ],
  inputs: { log: EventLog, net: PetriNet },
  outputs: { alignments: Alignments },
  params: {
    ...withHints(params, { logCost: { group: 'More' }, modelCost: { group: 'More' }, method: { group: 'More' } }),
    withOpen: Type.Boolean({
      default: false,
      description: 'Also align the cases that are marked open. What they have yet to do then counts as skipped.',
    }),
  },
})
export class Align {
  async run({ log: all, net: given, withOpen, ...asked }: Args & { withOpen: boolean }, context: Context) {
    const log = withOpen ? all : closedCases(all, context);
    const net = matchLabels(given, log, context);
    const options = { ...asked, modelCost: respelt(asked.modelCost, given, net) };
    warnOfCosts(log, net, options, context);
    const delegate: Delegate = {
      jobs: context.jobs,
      pays: (elapsed, done, left) =>
        context.jobs > 1 && elapsed > SAMPLE_MS && (elapsed / done) * left > WORTH_SPREADING_MS,
      align: (parts, method) =>
        alignParts(
          context,
          parts.map((log) => ({ ...options, log, net, method })),
        ),
    };
    const alignments = await alignOrDelegate(log, net, { ...options, monitor: context }, delegate);
    const unfinished = alignments.sum(({ cost }) => Number(cost === null));
    if (unfinished > 0) {
      const budget = `maxStates (${options.maxStates})${options.maxSeconds ? ' or maxSeconds' : ''}`;
      context.warn(
        `${unfinished} of ${counted(log.caseCount, 'case')} ${unfinished === 1 ? 'is' : 'are'} unfinished and left out of the totals. Raise ${budget}.`,
      );
    }
    return { alignments };
  }
}

// A step of its own, because a step that asks for a service takes longer to start than most logs take to align.
@Replayer({
  id: 'align-part',
  summary: 'Aligns on one thread, with the linear solver at hand. align calls it for its hard or many variants.',
  helper: true,
  examples: ['read example.xes | heuristics-miner | align-part method=equation'],
  inputs: { log: EventLog, net: PetriNet },
  outputs: { alignments: Alignments },
  params,
  inject: [LinearSolver],
})
export class AlignPart {
  constructor(private readonly solver: LinearSolver) {}

  async run({ log, net, ...options }: Args, context: Context) {
    return { alignments: await alignLog(log, net, { ...options, solver: this.solver, monitor: context }) };
  }
}

/** A cost that names a label as the model spells it follows that label to the log's spelling. */
function respelt(cost: Cost, given: PetriNet, matched: PetriNet): Cost {
  if (typeof cost === 'number') return cost;
  const labels = new Map(given.transitions.map(({ label }, index) => [label, matched.transitions[index].label]));
  return Object.fromEntries(Object.entries(cost).map(([label, price]) => [labels.get(label) ?? label, price]));
}

function warnOfCosts(log: EventLog, net: PetriNet, costs: Pick<Args, 'logCost' | 'modelCost'>, context: Context): void {
  const labels = net.transitions.flatMap(({ label }) => label ?? []);
  warnOfUnusedCosts('logCost', costs.logCost, log.activities, 'log', context);
  warnOfUnusedCosts('modelCost', costs.modelCost, labels, 'model', context);
  const prices = [costs.logCost, costs.modelCost]
    .flatMap((cost) => (typeof cost === 'number' ? cost : [1, ...Object.values(cost)]))
    .filter(Boolean);
  if (Math.max(...prices) > WIDEST_COST_RATIO * Math.min(...prices))
    context.warn('One cost is over 10¹² times another, so sums may lose the smaller. Bring them closer together.');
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
