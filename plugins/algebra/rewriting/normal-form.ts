import { formatValue, type Monitor, SluiceError } from 'sluice-pm/sdk';
import type { Specification } from '../spec/specification.js';
import { type Term, termText, variablesOf } from '../spec/term.js';
import { Machine, OutOfSteps } from './machine.js';
import { Stepper } from './stepper.js';

export const MAX_TRACED_STEPS = 10_000;
const MAX_TRACE_LENGTH = 20_000_000;

/** A term that no axiom rewrites any further. */
export class NormalForm {
  static readonly typeId: string = 'NormalForm';

  constructor(
    readonly text: string,
    readonly sort: string,
    /** Whether it is made of generators alone. If not, it has a variable, or an operation that no axiom covers. */
    readonly isValue: boolean,
    /** If it was traced: the first term, and the term after each step. */
    readonly steps: readonly string[],
  ) {}
}

export function normalise(
  spec: Specification,
  term: Term,
  maxSteps: number,
  trace: boolean,
  monitor: Monitor,
): NormalForm {
  const machine = new Machine(spec, monitor);
  const { heap } = machine;
  const variables = variablesOf([term]);
  const evaluate = machine.evaluator(
    term,
    variables.map(({ name }) => name),
  );
  const result = evaluate(
    variables.map((each) => heap.unknown(each)),
    maxSteps,
  );
  return new NormalForm(heap.text(result), term.sort, heap.isValue(result), trace ? traceOf(spec, term, monitor) : []);
}

function traceOf(spec: Specification, term: Term, monitor: Monitor): string[] {
  const steps = [termText(term)];
  const tooLong = new SluiceError(
    `A trace may have ${formatValue(MAX_TRACED_STEPS)} steps and 20 MB. Leave out trace=true.`,
  );
  let length = 0;
  try {
    for (const next of new Stepper(spec, MAX_TRACED_STEPS).trace(term)) {
      monitor.checkpoint();
      length += steps[steps.push(termText(next)) - 1].length;
      if (length > MAX_TRACE_LENGTH) throw tooLong;
    }
  } catch (error) {
    throw error instanceof OutOfSteps ? tooLong : error;
  }
  return steps;
}
