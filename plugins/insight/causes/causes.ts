import { type Context, type EventLog, Table } from 'sluice-pm/sdk';
import { cluesOf, KnownCase } from './clues.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { meets, Search } from './search.js';

/** A condition under which an outcome is more common. */
export interface Cause {
  /** That of its strongest part; `concept:name` for an activity. */
  readonly attribute: string;
  /** As `where=` takes it. Only the events before the outcome were counted. */
  readonly condition: string;
  readonly cases: number;
  /** The share of those cases that have the outcome, and of all cases. */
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
const MOST_OF_EACH = 20_000;
/** In a large log even a trifle is significant, so a cause must raise the odds by a quarter. */
const LEAST_ODDS_RATIO = 1.25;

export const DEFAULTS = { ignore: [], significance: 0.01, limit: 10 } satisfies ExplainOptions;

type Surroundings = Pick<Context, 'random' | 'checkpoint' | 'progress'>;

/** The conditions that go with being among the slowest quarter of a log's cases. */
export function causesOfSlowness(log: EventLog, context: Surroundings): Causes {
  return findCauses(log, outcomeOf(log, 'slow'), DEFAULTS, context);
}

export function findCauses(log: EventLog, outcome: Outcome, options: ExplainOptions, context: Surroundings): Causes {
  const { hits } = outcome;
  const totals = [0, 1].map((wanted) => hits.reduce((sum, hit) => sum + Number(hit === wanted), 0));
  const all = totals[0] + totals[1];
  const sample = indices(hits.length).filter(
    (index) => hits[index] >= 0 && context.random() * totals[hits[index]] < MOST_OF_EACH,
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
  const found = search.run(halves, options.significance).map((cause) => ({ ...cause, cases: 0, hits: 0 }));
  for (let index = 0; index < hits.length && found.length > 0; index++) {
    if (hits[index] < 0) continue;
    context.checkpoint();
    known.moveTo(index);
    for (const cause of found) {
      if (!cause.parts.every(({ clue, option }) => meets(option, clue.binOf(known)))) continue;
      cause.cases++;
      cause.hits += hits[index];
    }
  }
  const rows = found
    .filter(
      (cause) =>
        cause.hits * (totals[0] - (cause.cases - cause.hits)) >=
        LEAST_ODDS_RATIO * (cause.cases - cause.hits) * (totals[1] - cause.hits),
    )
    .slice(0, options.limit)
    .map(({ parts, cases, hits, chance }) => ({
      attribute: parts[0].clue.attribute,
      condition: parts.map(({ option }) => option.text).join(' and '),
      cases,
      rate: hits / cases,
      baseRate: totals[1] / all,
      chance,
    }));
  return new Causes(rows, outcome.words, totals[1], all);
}

const indices = (length: number): Int32Array => new Int32Array(length).map((_, index) => index);
