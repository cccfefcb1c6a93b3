// Each template's formula in linear temporal logic on finite traces, read directly and slowly.
import type { Rule } from 'sluice-pm/plugins/declare';

type Formula = (trace: string, at: number) => boolean;

const is =
  (letter: string): Formula =>
  (trace, at) =>
    trace[at] === letter;
const not =
  (f: Formula): Formula =>
  (trace, at) =>
    !f(trace, at);
const and =
  (f: Formula, g: Formula): Formula =>
  (trace, at) =>
    f(trace, at) && g(trace, at);
const or = (f: Formula, g: Formula): Formula => not(and(not(f), not(g)));
const implies = (f: Formula, g: Formula): Formula => or(not(f), g);
const always: Formula = () => true;
const next =
  (f: Formula): Formula =>
  (trace, at) =>
    at + 1 < trace.length && f(trace, at + 1);
const previous =
  (f: Formula): Formula =>
  (trace, at) =>
    at > 0 && f(trace, at - 1);
const until =
  (f: Formula, g: Formula): Formula =>
  (trace, at) =>
    at < trace.length && (g(trace, at) || (f(trace, at) && until(f, g)(trace, at + 1)));
const since =
  (f: Formula, g: Formula): Formula =>
  (trace, at) =>
    at >= 0 && (g(trace, at) || (f(trace, at) && since(f, g)(trace, at - 1)));
const finallyF = (f: Formula) => until(always, f);
const globally = (f: Formula) => not(finallyF(not(f)));
const atLeast = (count: number, f: Formula): Formula => finallyF(count === 1 ? f : and(f, next(atLeast(count - 1, f))));

export function satisfies({ template, activities, count = 1 }: Rule, trace: string): boolean {
  const [a, b] = activities.map(is);
  const each = (activation: Formula, demand: Formula) => globally(implies(activation, demand));
  const [later, earlier] = [(f: Formula) => next(finallyF(f)), (f: Formula) => previous(since(always, f))];
  const elsewhere = (f: Formula) => or(later(f), earlier(f));
  const [response, precedence] = [each(a, later(b)), each(b, earlier(a))];
  const [alternateResponse, alternatePrecedence] = [
    each(a, next(until(not(a), b))),
    each(b, previous(since(not(b), a))),
  ];
  const formulas: Record<Rule['template'], Formula> = {
    Existence: atLeast(count, a),
    Absence: not(atLeast(count, a)),
    Exactly: and(atLeast(count, a), not(atLeast(count + 1, a))),
    Init: a,
    End: finallyF(and(a, not(next(always)))),
    Choice: or(finallyF(a), finallyF(b)),
    'Exclusive Choice': and(or(finallyF(a), finallyF(b)), not(and(finallyF(a), finallyF(b)))),
    'Responded Existence': each(a, elsewhere(b)),
    'Co-Existence': and(each(a, elsewhere(b)), each(b, elsewhere(a))),
    Response: response,
    'Alternate Response': alternateResponse,
    'Chain Response': each(a, next(b)),
    Precedence: precedence,
    'Alternate Precedence': alternatePrecedence,
    'Chain Precedence': each(b, previous(a)),
    Succession: and(response, precedence),
    'Alternate Succession': and(alternateResponse, alternatePrecedence),
    'Chain Succession': and(each(a, next(b)), each(b, previous(a))),
    'Not Responded Existence': each(a, not(elsewhere(b))),
    'Not Co-Existence': each(a, not(elsewhere(b))),
    'Not Response': each(a, not(later(b))),
    'Not Precedence': each(b, not(earlier(a))),
    'Not Succession': each(a, not(later(b))),
    'Not Chain Response': each(a, not(next(b))),
    'Not Chain Precedence': each(b, not(previous(a))),
    'Not Chain Succession': each(a, not(next(b))),
  };
  return formulas[template](trace, 0);
}

/** All traces over the letters up to a length, shortest first. */
export function tracesUpTo(length: number, letters = 'abc'): string[] {
  const all = [''];
  for (const trace of all) if (trace.length < length) all.push(...[...letters].map((letter) => trace + letter));
  return all;
}
