// Spells a condition, and counts its cases as a filter does, so that the two always agree.
import { compileOn } from 'sluice-pm/plugins/expressions';
import { type EventLog, SluiceError } from 'sluice-pm/sdk';
import type { Outcome } from './outcome.js';

interface Counted {
  readonly condition: string;
  readonly cases: number;
  /** Those whose outcome is known, and those that have it. */
  readonly decided: number;
  readonly withOutcome: number;
}

/** The parts on events are bounded only where they would otherwise take in events from after the outcome. */
export function countCases(
  log: EventLog,
  outcome: Outcome,
  parts: readonly { text: string; ofCase: boolean }[],
): Counted | undefined {
  const count = (texts: readonly string[]): Counted & { selection: Uint8Array } => {
    const condition = texts.join(' and ');
    const holds = compileOn(log, condition, { level: 'case', condition: true, warn() {} });
    const counted = { condition, cases: 0, decided: 0, withOutcome: 0, selection: new Uint8Array(log.caseCount) };
    for (let index = 0; index < log.caseCount; index++) {
      if (holds(index, -1) !== true) continue;
      counted.selection[index] = 1;
      counted.cases++;
      counted.decided += Number(outcome.hits[index] >= 0);
      counted.withOutcome += Number(outcome.hits[index] === 1);
    }
    return counted;
  };
  const [ofCases, ofEvents] = [true, false].map((level) =>
    parts.filter(({ ofCase }) => ofCase === level).map(({ text }) => text),
  );
  try {
    const plain = count(parts.map(({ text }) => text));
    if (ofEvents.length === 0 || !outcome.bounded) return plain;
    const bounded = count([...ofCases, outcome.bounded(ofEvents.join(' and '))]);
    return bounded.selection.every((flag, index) => flag === plain.selection[index]) ? plain : bounded;
  } catch (error) {
    // An attribute of mixed types cannot be compared in every case, so no filter would take the condition.
    if (error instanceof SluiceError) return undefined;
    throw error;
  }
}
