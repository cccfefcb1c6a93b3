import { markingOf } from 'sluice-pm/plugins/nets';
import { Checker, type Context, PetriNet, Type } from 'sluice-pm/sdk';
import { BUDGET_PARAMS, type BudgetArgs, budgetOf } from './budget.js';
import { checkBounded, checkDeadlockFree, checkEasySoundness, checkReachable } from './properties.js';
import { checkSoundness, checkWorkflowNet } from './soundness.js';

type Args = { net: PetriNet } & BudgetArgs;
const inputs = { net: PetriNet };

@Checker({
  id: 'workflow-net',
  title: "Check a net's start and end",
  summary: 'Checks that a net has one source, one sink, and every node on a path between them.',
  examples: ['read example.xes | alpha-miner | workflow-net'],
  inputs,
})
export class WorkflowNet {
  run({ net }: { net: PetriNet }) {
    return { verdict: checkWorkflowNet(net) };
  }
}

@Checker({
  id: 'soundness',
  title: 'Check that a model ends properly',
  summary: 'Checks that a workflow net can always end, leaves no token behind, and has no dead transition.',
  keywords: ['Woflan', 'verify', 'correct', 'deadlock', 'livelock'],
  description: 'The net is reduced first, so a structured one is decided without exploring its markings.',
  examples: [
    'read example.xes | inductive-miner | soundness',
    'read example.xes | alpha-miner | soundness | write soundness.html',
  ],
  inputs,
  params: BUDGET_PARAMS,
})
export class Soundness {
  run(args: Args, context: Context) {
    return { verdict: checkSoundness(args.net, budgetOf(args, context)) };
  }
}

@Checker({
  id: 'easy-soundness',
  title: 'Check that a net can finish',
  summary: 'Checks that a net can reach its final marking.',
  keywords: ['verify', 'relaxed'],
  examples: ['read example.xes | heuristics-miner | easy-soundness'],
  inputs,
  params: BUDGET_PARAMS,
})
export class EasySoundness {
  run(args: Args, context: Context) {
    return { verdict: checkEasySoundness(args.net, budgetOf(args, context)) };
  }
}

@Checker({
  id: 'bounded',
  title: 'Check that tokens cannot pile up',
  summary: 'Checks that no place of a net can gather ever more tokens.',
  examples: ['read example.xes | heuristics-miner | bounded'],
  inputs,
  params: BUDGET_PARAMS,
})
export class Bounded {
  run(args: Args, context: Context) {
    return { verdict: checkBounded(args.net, budgetOf(args, context)) };
  }
}

@Checker({
  id: 'deadlock-free',
  title: 'Check that a net never jams',
  summary: 'Checks that a net can get stuck only in its final marking.',
  examples: ['read example.xes | inductive-miner | deadlock-free'],
  inputs,
  params: BUDGET_PARAMS,
})
export class DeadlockFree {
  run(args: Args, context: Context) {
    return { verdict: checkDeadlockFree(args.net, budgetOf(args, context)) };
  }
}

@Checker({
  id: 'reachable',
  title: 'Check whether a marking is reachable',
  summary: 'Checks that a net can reach a marking.',
  examples: ['read example.xes | inductive-miner | reachable marking=sink'],
  inputs,
  params: {
    marking: Type.Array(Type.String(), { description: 'The marked places, by id or name; p:2 stands for two tokens.' }),
    ...BUDGET_PARAMS,
  },
})
export class Reachable {
  run(args: Args & { marking: string[] }, context: Context) {
    return { verdict: checkReachable(args.net, markingOf(args.net, args.marking), budgetOf(args, context)) };
  }
}
