import { type Diagnosis, type EventLog, type PetriNet, ReplayedLog, type TableColumn } from 'sluice-pm/sdk';

/** The initial marking counts as produced, and the final one as consumed. */
export interface TokenCounts {
  readonly produced: number;
  readonly consumed: number;
  readonly missing: number;
  readonly remaining: number;
}

/** The tokens of one place, over all cases. */
export interface PlaceTokens extends TokenCounts {
  /** Its id. */
  readonly place: string;
}

/** The tokens of one trace. `fits` is `null` if the search for a fitting run gave up. */
export interface TokenDiagnosis extends Diagnosis, TokenCounts {
  /** Events whose activity the net lacks. */
  readonly unknownEvents: number;
  /** The indices of the places where tokens were missing or remained. */
  readonly faultyPlaces: readonly number[];
}

export const COUNT_COLUMNS: readonly TableColumn[] = [
  { key: 'produced', label: 'Produced' },
  { key: 'consumed', label: 'Consumed' },
  { key: 'missing', label: 'Missing' },
  { key: 'remaining', label: 'Remaining' },
];

export function tokenFitness({ produced, consumed, missing, remaining }: TokenCounts): number {
  return (1 - missing / (consumed || 1)) / 2 + (1 - remaining / (produced || 1)) / 2;
}

/** The tokens of every case of a log, replayed on a net. */
export class TokenReplay extends ReplayedLog<TokenDiagnosis> {
  static override readonly typeId: string = 'TokenReplay';

  constructor(
    log: EventLog,
    net: PetriNet,
    diagnoses: readonly TokenDiagnosis[],
    /** By the place's index. */
    readonly places: readonly PlaceTokens[],
  ) {
    super(log, net, diagnoses);
  }

  get summary() {
    const total = (key: keyof TokenCounts | 'unknownEvents') => this.sum((diagnosis) => diagnosis[key]);
    const counts = {
      produced: total('produced'),
      consumed: total('consumed'),
      missing: total('missing'),
      remaining: total('remaining'),
    };
    return {
      cases: this.caseCount,
      fitting: this.sum(({ fits }) => Number(fits)),
      ...counts,
      unknownEvents: total('unknownEvents'),
      fitness: this.caseCount === 0 ? null : tokenFitness(counts),
    };
  }

  get findingColumns(): readonly TableColumn[] {
    return [
      { key: 'fits', label: 'Fits' },
      { key: 'fitness', label: 'Fitness', format: 'percent' },
      ...COUNT_COLUMNS,
      { key: 'unknownEvents', label: 'Unknown events' },
    ];
  }

  findings({ fits, fitness, produced, consumed, missing, remaining, unknownEvents }: TokenDiagnosis) {
    return { fits, fitness, produced, consumed, missing, remaining, unknownEvents };
  }

  toJSON() {
    return { summary: this.summary, places: this.places, cases: this.toTable().rows };
  }
}
