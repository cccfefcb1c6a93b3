import { type Context, type EventLog, Table } from 'sluice-pm/sdk';
import { cluesOf } from './clues.js';
import { countCases } from './count-cases.js';
import { KnownCase } from './known-case.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { type Part, Search, select } from './search.js';
import { roundThreshold } from './threshold.js';

/** A condition under which an outcome is more common. */
export interface Cause {
  /** That of its strongest part; `concept:name` for an activity. */
  readonly attribute: string;
  /** As `where=` takes it, which keeps exactly `cases` cases. */
  readonly condition: string;
  readonly cases: number;
  /** Those of them whose outcome is known, which an open case's may not be. */
  readonly decided: number;
  /** The share of the decided cases that have the outcome, and of all that are decided. */
  readonly rate: number;
  readonly baseRate: number;
  /** The p-value on the cases that were not searched, corrected for the number of conditions tested. */
  readonly chance: number;
}

/** The conditions that go with an outcome, the least likely by chance first. */
export class Causes extends Table<Cause> {
  static override readonly typeId: string = 'sluice/Causes';

  constructor(
    rows: readonly Cause[],
    /** It completes "cases that …". */
    readonly outcome: string,
    /** The cases that have the outcome, and all of which that is known. */
    readonly hits: number,
    readonly cases: number,
  ) {
    super(rows, [
      { key: 'condition', label: 'Condition' },
      { key: 'attribute', label: 'Attribute' },
      { key: 'cases', label: 'Cases' },
      { key: 'decided', label: 'With a known outcome' },
      { key: 'rate', label: 'Rate', format: 'percent' },
      { key: 'baseRate', label: 'Rate in all cases', format: 'percent' },
      { key: 'chance', label: 'p-value' },
    ]);
  }
}

export interface ExplainOptions {
  readonly ignore: readonly string[];
  readonly significance: number;
  readonly limit: number;
}

/** About this many cases with the outcome are searched and tested at most, and as many without. */
const MAX_OF_EACH = 20_000;
/** In a large log even a trifle is significant, so a cause must raise the odds by a quarter. */
const MIN_ODDS_RATIO = 1.25;

export const DEFAULTS = { ignore: [], significance: 0.01, limit: 10 } satisfies ExplainOptions;

type Surroundings = Pick<Context, 'random' | 'checkpoint' | 'progress'>;

/** The conditions that go with being among the slowest quarter of a log's cases. */
export function causesOfSlowness(log: EventLog, ignore: readonly string[], context: Surroundings): Causes {
  return findCauses(log, outcomeOf(log, 'slow'), { ...DEFAULTS, ignore, limit: 3 }, context);
}

/**
 * Of the cases that have an activity and are old enough to tell, the share that is slow.
 * @experimental
 */
export function slowShareWith(log: EventLog, activity: string): number {
  const { hits } = outcomeOf(log, 'slow');
  const totals = [0, 0];
  for (const { activities, caseIndices } of log.variants())
    if (activities.includes(activity)) for (const index of caseIndices) if (hits[index] >= 0) totals[hits[index]]++;
  return totals[1] / (totals[0] + totals[1]);
}

export function findCauses(log: EventLog, outcome: Outcome, options: ExplainOptions, context: Surroundings): Causes {
  const { hits } = outcome;
  const totals = [0, 1].map((wanted) => hits.reduce((sum, hit) => sum + Number(hit === wanted), 0));
  const all = totals[0] + totals[1];
  const sample = indices(hits.length).filter(
    (index) => hits[index] >= 0 && context.random() * totals[hits[index]] < MAX_OF_EACH,
  );
  const columns = cluesOf(log, outcome, sample, options.ignore).map((clue) => ({
    clue,
    bins: new Int8Array(sample.length),
  }));
  const known = new KnownCase(log, outcome);
  for (let row = 0; row < sample.length; row++) {
    context.checkpoint();
    known.moveTo(sample[row]);
    for (const { clue, bins } of columns) bins[row] = clue.binOf(known);
  }
  const isHeld = sample.map(() => Number(context.random() < 0.5));
  const halves = [0, 1].map((half) => indices(sample.length).filter((row) => isHeld[row] === half));
  const search = new Search(
    columns,
    Int8Array.from(sample, (index) => hits[index]),
    context,
  );
  const textOf = (part: Part, parts: readonly Part[]): string => {
    const { clue, option, bins } = part;
    const { number } = clue;
    if (!number) return option.text;
    const rows = select(
      indices(sample.length),
      parts.filter((other) => other !== part),
    ).filter((row) => bins[row] >= 0);
    const observations = Array.from(rows, (row) => ({
      value: number.of(known.moveTo(sample[row])),
      hit: hits[sample[row]],
    }));
    // Two cuts of one number make a range, and each is then placed given the other.
    const comparison = roundThreshold(observations, option.low > 0 ? 'high' : 'low');
    return comparison ? `${number.subject} ${comparison}` : option.text;
  };
  const rows: Cause[] = [];
  for (const { parts, chance } of search.run(halves, options.significance)) {
    if (rows.length === options.limit) break;
    context.checkpoint();
    const counted = countCases(
      log,
      outcome,
      parts.map((part) => ({ text: textOf(part, parts), ofCase: part.clue.ofCase })),
    );
    if (!counted || counted.withOutcome === 0 || rows.some(({ condition }) => condition === counted.condition))
      continue;
    const { condition, cases, decided, withOutcome } = counted;
    const without = decided - withOutcome;
    if (withOutcome * (totals[0] - without) < MIN_ODDS_RATIO * without * (totals[1] - withOutcome)) continue;
    const rate = withOutcome / decided;
    const baseRate = totals[1] / all;
    // Else the rate shown would mostly come from how far these cases got, and not from the condition.
    if (outcome.growsWithLength && search.riseOf(parts) < (rate - baseRate) / 2) continue;
    rows.push({ attribute: parts[0].clue.attribute, condition, cases, decided, rate, baseRate, chance });
  }
  return new Causes(rows, outcome.words, totals[1], all);
}

const indices = (length: number): Int32Array => new Int32Array(length).map((_, index) => index);
