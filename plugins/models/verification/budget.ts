import { counted } from 'sluice-pm/experimental';
import { type Budget, type Context, type Exploration, Type, Verdict } from 'sluice-pm/sdk';

export const BUDGET_PARAMS = {
  maxStates: Type.Integer({
    minimum: 1,
    maximum: 100_000_000,
    default: 1_000_000,
    description: 'How many markings a search may visit.',
  }),
  maxSeconds: Type.Optional(
    Type.Number({ unit: 'seconds', exclusiveMinimum: 0, description: 'How long a search may take.' }),
  ),
};

export type BudgetArgs = { maxStates: number; maxSeconds?: number };

export function budgetOf({ maxStates, maxSeconds }: BudgetArgs, monitor: Context): Budget {
  return { maxStates, maxSeconds, monitor };
}

/** Gives, each time it is called, the budget with only the time that is left. */
export function dwindling(budget: Budget): () => Budget {
  const deadline = Date.now() + (budget.maxSeconds ?? Number.POSITIVE_INFINITY) * 1000;
  return () => ({ ...budget, maxSeconds: (deadline - Date.now()) / 1000 });
}

/** Why an exploration is not complete, and what to do. */
export function whyStopped({ ending, states, bounded }: Exploration): string {
  const after = `after ${counted(states, 'marking')}`;
  if (bounded === false) return `The net is unbounded, so its markings have no end; the search stopped ${after}.`;
  if (ending === 'time') return `The time ran out ${after}. Raise maxSeconds.`;
  return ending === 'memory'
    ? `The search reached its limit of 1 GB ${after}.`
    : `The search stopped ${after}. Raise maxStates.`;
}

export function undecided(search: Exploration): Verdict {
  return Verdict.unknown(whyStopped(search));
}
