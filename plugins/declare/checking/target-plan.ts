// Splits a condition on the target into the parts that an index can use.
import type { Expression } from 'sluice-pm/plugins/expressions';
import { isJunction, partsOf, reads } from '../rules/condition-tree.js';

/** One way to meet a condition: all these parts hold. It leaves out those that no index helps with. */
export interface Plan<Part = Expression> {
  readonly onActivation: Part[];
  readonly onTarget: Part[];
  /** The two sides of each equality between the events. */
  readonly equalities: { ofActivation: Part; ofTarget: Part }[];
  /** Comparisons that hold for some of several targets only if they do for one whose `term` is least or greatest. */
  readonly bounds: { test: Part; term: Part }[];
}

/** Multiplying out `(a or b) and (c or d) and …` doubles the plans each time. */
const MAX_PLANS = 64;

/** A plan for each alternative, with its parts compiled. */
export function plansOf<Part>(condition: Expression | undefined, compile: (part: Expression) => Part): Plan<Part>[] {
  return (condition ? alternativesOf(condition) : [[]]).map((parts) => {
    const plan: Plan<Part> = { onActivation: [], onTarget: [], equalities: [], bounds: [] };
    for (const part of parts) {
      if (!reads(part, 'T')) plan.onActivation.push(compile(part));
      else if (!reads(part, 'A')) plan.onTarget.push(compile(part));
      else if (part.kind === 'call' && part.name === '=') {
        const ofActivation = part.args.find((side) => !reads(side, 'T'));
        const ofTarget = part.args.find((side) => !reads(side, 'A'));
        if (ofActivation && ofTarget)
          plan.equalities.push({ ofActivation: compile(ofActivation), ofTarget: compile(ofTarget) });
      } else {
        const term = monotoneTerm(part);
        if (term) plan.bounds.push({ test: compile(part), term: compile(term) });
      }
    }
    return plan;
  });
}

/** The condition as an `or` of `and`s. */
function alternativesOf(condition: Expression): Expression[][] {
  const isOnBoth = reads(condition, 'A') && reads(condition, 'T');
  if (!isOnBoth || condition.kind !== 'call' || !isJunction(condition.name)) return [[condition]];
  if (condition.name === 'or') {
    const all = condition.args.flatMap(alternativesOf);
    return all.length > MAX_PLANS ? [[condition]] : all;
  }
  let product: Expression[][] = [[]];
  for (const part of condition.args) {
    const own = alternativesOf(part);
    const ways = product.length * own.length > MAX_PLANS ? [[part]] : own;
    product = product.flatMap((before) => ways.map((way) => before.concat(way)));
  }
  return product;
}

/** In `2 * T.x - A.x > 5` it is `2 * T.x`: the only term on the target, with which the whole only rises or only falls. */
function monotoneTerm(node: Expression): Expression | undefined {
  if (!reads(node, 'A')) return node;
  if (node.kind === 'call' && isJunction(node.name)) return undefined;
  const [term, another] = partsOf(node).filter((part) => reads(part, 'T'));
  const isDivisor = node.kind === 'chain' && node.links.some((link) => link.name === '/' && link.term === term);
  return another || isDivisor ? undefined : monotoneTerm(term);
}
