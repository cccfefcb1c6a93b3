// Lets several miners learn from some cases, judges their models on others, and has the winner learn from them all.
// Every budget counts steps and not seconds, so the result is the same on any machine.
import { alignLog } from 'sluice-pm/plugins/alignments';
import { checkSoundness } from 'sluice-pm/plugins/verification';
import { type Context, type EventLog, formatValue, type PetriNet, withWorkflowMarkings } from 'sluice-pm/sdk';
import { automatonNet, minimised } from './automata/automaton.js';
import { followsModel } from './automata/follows.js';
import { Balance, MOST_TRANSITIONS_PER_ACTIVITY } from './balance.js';
import { type Candidate, Candidates } from './candidates.js';
import { type Contender, ranked } from './choose.js';
import { builtInEntrants, type Entrant } from './entrants.js';
import { Judge } from './judge.js';
import { drawSample, type Sample, tracesOf } from './sample.js';

export interface DiscoverOptions {
  readonly minFitness: number;
  /** Miners that take part beside the built-in ones. */
  readonly guests: readonly Entrant[];
}

const MOST_STATES = 20_000;
/** A model that misses the minimal fitness by no more on the judged cases may still reach it once it has seen them. */
const FITNESS_SLACK = 0.02;
const UNMEASURED = { chosen: false, fitness: null, precision: null, fScore: null, score: null, bits: null };

export async function discoverModel(
  log: EventLog,
  { minFitness, guests }: DiscoverOptions,
  context: Context,
): Promise<{ net: PetriNet; candidates: Candidates }> {
  const sample = drawSample(log);
  const balance = new Balance(sample.all, log.activities.length, minFitness);
  const judge = new Judge(sample, context);
  const entrants = [...builtInEntrants(sample.all, balance, context), ...guests];
  const rows = new Map<Entrant, Candidate>();
  const contenders: Contender[] = [];
  const firstWith = new Map<string, Entrant>();
  const faultOf = (net: PetriNet): string | undefined => {
    if (minFitness === 0 && net.transitions.length > balance.mostTransitions)
      return `over ${MOST_TRANSITIONS_PER_ACTIVITY} transitions for each activity`;
    const { status } = checkSoundness(net, { maxStates: MOST_STATES, monitor: context });
    return { holds: undefined, violated: 'not sound', unknown: 'too many markings to check' }[status];
  };

  for (const [done, entrant] of entrants.entries()) {
    context.progress(done, entrants.length + 1);
    if (entrant.skipped) {
      rows.set(entrant, { miner: entrant.name, ...UNMEASURED, transitions: null, remark: entrant.skipped });
      continue;
    }
    const net = await entrant.mine(sample.learning);
    if (!net) continue;
    const row = { miner: entrant.name, ...UNMEASURED, transitions: net.transitions.length, remark: '' };
    const key = JSON.stringify(net);
    const twin = firstWith.get(key);
    if (twin) {
      rows.set(entrant, { ...(rows.get(twin) ?? row), miner: entrant.name, remark: `the same as ${twin.name}` });
      continue;
    }
    firstWith.set(key, entrant);
    const fault = faultOf(net);
    const measures = fault ? undefined : await judge.measure(withWorkflowMarkings(net));
    if (!measures) {
      rows.set(entrant, { ...row, remark: fault ?? 'too many markings to measure' });
      continue;
    }
    const score = balance.score(
      measures.fScore,
      net.transitions.length,
      balance.omission(net.transitions.map(({ label }) => label)),
    );
    const isUnfit = measures.fitness < minFitness - FITNESS_SLACK;
    rows.set(entrant, { ...row, ...measures, score, remark: isUnfit ? 'below minFitness' : '' });
    if (!isUnfit) contenders.push({ entrant, net, ...measures, score });
  }

  const outcome = (net: PetriNet, winner: Candidate, reason: string) => {
    const others = [...rows.values()].filter((row) => row !== winner).sort((a, b) => (b.score ?? -1) - (a.score ?? -1));
    const table = [{ ...winner, chosen: true, remark: 'chosen' }, ...others];
    return { net: withWorkflowMarkings(net), candidates: new Candidates(table, reason, basisOf(sample, log)) };
  };
  for (const { contender, reason } of ranked(contenders, balance, judge.baseline, log.activities.length)) {
    const { entrant } = contender;
    const row = rows.get(entrant) as Candidate;
    const relearnt = sample.isHeldOut ? await entrant.mine(sample.all) : undefined;
    // More cases can make a miner's model worse, as when one odd case hides a cut.
    const again = relearnt && !faultOf(relearnt) ? await judge.measure(withWorkflowMarkings(relearnt)) : undefined;
    const isBetter = again && (again.fScore >= contender.fScore - 0.005 || again.bits <= contender.bits);
    for (const net of relearnt && isBetter ? [relearnt, contender.net] : [contender.net])
      if (minFitness === 0 || (await fitnessOn(log, net, context)) >= minFitness) return outcome(net, row, reason);
    rows.set(entrant, { ...row, remark: 'below minFitness on the whole log' });
  }
  const traces = tracesOf(log);
  const net = automatonNet(minimised(followsModel(traces, 0, context)), traces.names);
  const row = {
    miner: 'follows model of all cases',
    ...UNMEASURED,
    fitness: 1,
    transitions: net.transitions.length,
    remark: '',
  };
  return outcome(net, row, 'No other model met the conditions, so this one allows every step that any case takes.');
}

async function fitnessOn(log: EventLog, net: PetriNet, monitor: Context): Promise<number> {
  return (await alignLog(log, withWorkflowMarkings(net), { monitor })).summary.fitness ?? 1;
}

function basisOf({ all, learning, judging, isHeldOut }: Sample, log: EventLog): string {
  if (!isHeldOut)
    return 'The log has too few cases to set any aside, so each model was judged on those it learnt from.';
  const [learnt, judged, drawn, cases] = [learning, judging, all, log].map(({ caseCount }) => formatValue(caseCount));
  const source = all.caseCount < log.caseCount ? `, a random sample of the log's ${cases}` : '';
  return `Each miner learnt from ${learnt} ${learnt === '1' ? 'case' : 'cases'} and was judged on ${judged} ${judged === '1' ? 'other' : 'others'}. The winner then learnt from all ${drawn}${source}.`;
}
