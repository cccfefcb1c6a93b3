import { didYouMean, formatValue, type Monitor, Table, UsageError, Verdict } from 'sluice-pm/sdk';
import { OutOfSteps } from '../rewriting/machine.js';
import { SortCheck } from '../spec/sort-check.js';
import { parseLiterals, parseParameter } from '../spec/syntax.js';
import { type Literal, sidesOf, variablesOf } from '../spec/term.js';
import { errorAt } from '../spec/tokens.js';
import type { AlgebraicNet } from './algebraic-net.js';
import { Bindings, type Firing } from './bindings.js';
import { envelopeOf, MarkingSearch } from './search.js';
import { type NetBudget, QUICK_WORK } from './unfold.js';

/** Whether every token `$t` that can reach a place meets a condition. */
export function checkInvariant(
  net: AlgebraicNet,
  name: string,
  condition: string,
  budget: NetBudget,
  monitor: Monitor,
): Verdict {
  const names = net.places.map((place) => place.name);
  const place = names.indexOf(name);
  if (place < 0)
    throw new UsageError(
      `There is no place "${name}".${didYouMean(name, names)}\nThe places are: ${names.join(', ')}.`,
    );
  const literals = parseCondition(net, net.places[place].sort, condition);
  try {
    return decide(new Bindings(net, budget.maxSteps, monitor), place, literals, budget, monitor);
  } catch (error) {
    if (error instanceof OutOfSteps) return Verdict.unknown(error.message);
    throw error;
  }
}

function parseCondition({ spec }: AlgebraicNet, sort: string, text: string): Literal[] {
  const syntax = parseParameter('holds', text, parseLiterals);
  const token = { ...syntax[0].left, text: '$t', args: [], times: 1, sort: undefined };
  const check = new SortCheck({ ...spec.root.signature, infers: true }).add(token, sort).addLiterals(syntax).solve();
  const literals = syntax.map((literal) => check.literal(literal));
  const other = variablesOf(sidesOf(literals)).find(({ name }) => name !== 't');
  if (other)
    throw errorAt(check.placeOf(other.name), `expected $t, which stands for the token, but found $${other.name}.`);
  return literals;
}

function decide(
  bindings: Bindings,
  place: number,
  literals: readonly Literal[],
  budget: NetBudget,
  monitor: Monitor,
): Verdict {
  const { machine, slots, net } = bindings;
  const meets = machine.decider(literals, ['t']);
  const verdictOn = (slot: number): boolean | undefined =>
    slots[slot].place !== place || meets([slots[slot].token], budget.maxSteps);
  const textOf = (slot: number): string => machine.heap.text(slots[slot].token, 200);
  const violated = (slot: number, path: readonly Firing[]): Verdict => {
    const rows = path.map((firing) => ({ transition: firing.transition.name, binding: bindings.bindingText(firing) }));
    const verdict = Verdict.violated(
      `${textOf(slot)} can reach ${net.places[place].name}`,
      rows.map(({ transition }) => transition),
    );
    return rows.length > 0 ? verdict.showing({ kind: 'table', title: 'Firings', table: new Table(rows) }) : verdict;
  };
  const settled = (reached: Iterable<number>, how: string): Verdict => {
    const open = [...reached].find((slot) => verdictOn(slot) === undefined);
    if (open !== undefined)
      return Verdict.unknown(`the condition is stuck on an operation for the token ${textOf(open)}`);
    return bindings.stuck ? Verdict.unknown(`${bindings.stuck} is stuck on an operation`) : Verdict.holds(how);
  };
  const byEnvelope = (known: Iterable<number>, work: number): Verdict | undefined => {
    const envelope = envelopeOf(bindings, known, work);
    const isSafe = envelope && [...envelope.slots].every(verdictOn);
    return isSafe ? settled([], 'no token that the transitions can make breaks it') : undefined;
  };

  const first = bindings.initial.find((slot) => verdictOn(slot) === false);
  if (first !== undefined) return violated(first, []);
  const search = new MarkingSearch(bindings);
  let found: Verdict | undefined;
  const ending = search.run(budget.maxStates, monitor, (firing, from) => {
    const broken = firing.gives.find((slot) => verdictOn(slot) === false);
    if (broken !== undefined) found = violated(broken, [...search.pathTo(from), firing]);
    return found !== undefined;
  });
  if (ending !== 'budget')
    return (
      found ??
      settled(
        search.reached,
        `it holds in ${search.size === 1 ? 'the only marking' : `all ${formatValue(search.size)} markings`}`,
      )
    );
  const reason = `no token breaks it in the first ${formatValue(search.size - 1)} markings, but ${search.growth()}. Raise maxStates.`;
  return byEnvelope(search.reached, QUICK_WORK + budget.maxStates * 5) ?? Verdict.unknown(reason);
}
