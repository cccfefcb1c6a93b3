// Subgroup discovery with a holdout, after Webb, "Discovering significant patterns" (2007): conditions are sought in one
// half of the cases, and only a few are tested in the other, so that the search cannot flatter the test. Then the
// halves change places.
import { holm, logChanceOfMore, type Monitor } from 'sluice-pm/sdk';
import { BINS, type Option } from './binning.js';
import type { Clue } from './clues.js';

/** A condition on a clue. `bins` has the clue's bin for each case of the sample. */
export interface Part {
  readonly clue: Clue;
  readonly option: Option;
  readonly bins: Int8Array;
}

/** Some cases, by their position in the sample. */
type Rows = Int32Array;

interface Candidate {
  /** The stronger first. */
  readonly parts: readonly Part[];
  readonly z: number;
}

interface Confirmed extends Pick<Candidate, 'parts'> {
  /** The corrected p-value. */
  readonly chance: number;
}

const [MOST_SINGLES, MOST_PAIRS, MOST_REFINED, MOST_PER_CLUE] = [15, 8, 6, 3];
const [LEAST_CASES, LEAST_Z] = [5, 2.5];
/** Two conditions say the same if their cases overlap by this share. */
const ALIKE = 0.9;
const ANY_BIN: Option = { low: 0, high: BINS, text: '' };

export const meets = ({ low, high }: Option, bin: number): boolean => bin >= low && bin <= high;

export function select(rows: Rows, parts: readonly Part[]): Rows {
  let left = rows;
  for (const { option, bins } of parts) {
    const kept = new Int32Array(left.length);
    let length = 0;
    for (let at = 0; at < left.length; at++) if (meets(option, bins[left[at]])) kept[length++] = left[at];
    left = kept.subarray(0, length);
  }
  return left;
}

export class Search {
  constructor(
    private readonly columns: readonly Omit<Part, 'option'>[],
    private readonly hits: Int8Array,
    private readonly monitor: Monitor,
  ) {}

  /** The conditions that one half suggests and the other confirms, the least likely by chance first. */
  run(halves: readonly Rows[], significance: number): Confirmed[] {
    const all = Int32Array.from(this.hits.keys());
    const confirmed = [...this.confirmed(halves[0], halves[1]), ...this.confirmed(halves[1], halves[0])]
      // Two searches are two chances of a fluke.
      .map(({ parts, chance }) => ({ parts, chance: 2 * chance }))
      .filter(({ chance }) => chance <= significance)
      .map((cause) => ({ ...cause, logChance: this.logChance(cause.parts, all) }))
      .sort((a, b) => a.logChance - b.logChance);
    const listed = this.distinct(confirmed, all);
    // Both halves may cut one number, each at a slightly different place.
    const overlap = (a: Part, b: Part) =>
      a.clue === b.clue && a.option.low <= b.option.high && b.option.low <= a.option.high;
    const repeats = ({ parts }: Confirmed, other: Confirmed) =>
      parts.length === other.parts.length && parts.every((part) => other.parts.some((each) => overlap(part, each)));
    return listed.filter((cause, at) => !listed.slice(0, at).some((other) => repeats(cause, other)));
  }

  /** By how much the rate of a condition's cases is above that of the others to which its clues apply. */
  riseOf(parts: readonly Part[]): number {
    const rows = select(
      Int32Array.from(this.hits.keys()),
      parts.map((part) => ({ ...part, option: ANY_BIN })),
    );
    const chosen = select(rows, parts);
    return (
      this.hitsOf(chosen) / chosen.length - (this.hitsOf(rows) - this.hitsOf(chosen)) / (rows.length - chosen.length)
    );
  }

  private confirmed(searched: Rows, held: Rows): Confirmed[] {
    const singles = this.distinct(this.promising(searched), searched).slice(0, MOST_SINGLES);
    const pairs = singles.slice(0, MOST_REFINED).flatMap((single) => this.refinements(single, searched));
    const candidates = this.distinct([...singles, ...pairs.sort((a, b) => b.z - a.z).slice(0, MOST_PAIRS)], searched);
    // Each part of a pair must add to the other.
    const doubts = candidates.map(({ parts }) =>
      Math.max(
        ...parts.map((part) =>
          this.logChance(
            [part],
            select(
              held,
              parts.filter((other) => other !== part),
            ),
          ),
        ),
      ),
    );
    const chances = holm(doubts.map(Math.exp));
    return candidates.map(({ parts }, at) => ({ parts, chance: chances[at] }));
  }

  /** Against the other cases to which the clues apply. */
  private logChance(parts: readonly Part[], among: Rows): number {
    const rows = select(
      among,
      parts.map((part) => ({ ...part, option: ANY_BIN })),
    );
    const chosen = select(rows, parts);
    return logChanceOfMore(this.hitsOf(chosen), chosen.length, this.hitsOf(rows), rows.length);
  }

  private hitsOf(rows: Rows): number {
    let hits = 0;
    for (let at = 0; at < rows.length; at++) hits += this.hits[rows[at]];
    return hits;
  }

  private refinements({ parts: [first] }: Candidate, searched: Rows): Candidate[] {
    return this.promising(select(searched, [first]))
      .slice(0, 2)
      .map(({ parts: [second], z }) => ({
        parts: [first, second].sort((a, b) => this.logChance([a], searched) - this.logChance([b], searched)),
        z,
      }));
  }

  /** The best conditions of each clue that do not overlap, the strongest first. */
  private promising(rows: Rows): Candidate[] {
    const found: Candidate[] = [];
    for (const { clue, bins } of this.columns) {
      this.monitor.checkpoint();
      const zOf = this.scorer(bins, rows);
      const ranked = clue.options
        .map((option) => ({ option, z: zOf(option) }))
        .filter(({ z }) => z >= LEAST_Z)
        .sort((a, b) => b.z - a.z);
      const taken: Option[] = [];
      for (const { option, z } of ranked) {
        if (taken.length === MOST_PER_CLUE || taken.some(({ low, high }) => low <= option.high && option.low <= high))
          continue;
        taken.push(option);
        found.push({ parts: [{ clue, option, bins }], z });
      }
    }
    return found.sort((a, b) => b.z - a.z);
  }

  /** Gives by how many standard deviations an option's cases have more hits than chance would give them. */
  private scorer(bins: Int8Array, rows: Rows): (option: Option) => number {
    const [sizes, hits] = [new Float64Array(BINS + 1), new Float64Array(BINS + 1)];
    for (let at = 0; at < rows.length; at++) {
      const bin = bins[rows[at]];
      if (bin < 0) continue;
      sizes[bin + 1]++;
      hits[bin + 1] += this.hits[rows[at]];
    }
    for (let bin = 0; bin < BINS; bin++) {
      sizes[bin + 1] += sizes[bin];
      hits[bin + 1] += hits[bin];
    }
    const [all, rate] = [sizes[BINS], hits[BINS] / sizes[BINS]];
    return ({ low, high }) => {
      const size = sizes[high + 1] - sizes[low];
      if (size < LEAST_CASES || size === all) return 0;
      return (hits[high + 1] - hits[low] - size * rate) / Math.sqrt(size * (1 - size / all) * rate * (1 - rate));
    };
  }

  /** One of each set of conditions that select much the same cases: that on case attributes, or else the first. */
  private distinct<T extends Pick<Candidate, 'parts'>>(candidates: readonly T[], rows: Rows): T[] {
    const kept: { candidate: T; chosen: Rows }[] = [];
    const isOfCase = ({ parts }: T) => parts.every(({ clue }) => clue.ofCase);
    for (const candidate of candidates.slice(0, 4 * MOST_SINGLES)) {
      const chosen = select(rows, candidate.parts);
      const twin = kept.find((other) => {
        const sizes = [chosen.length, other.chosen.length];
        if (Math.min(...sizes) < ALIKE * Math.max(...sizes)) return false;
        const both = select(other.chosen, candidate.parts).length;
        return both >= ALIKE * (sizes[0] + sizes[1] - both);
      });
      if (!twin) kept.push({ candidate, chosen });
      else if (isOfCase(candidate) && !isOfCase(twin.candidate)) Object.assign(twin, { candidate, chosen });
    }
    return kept.map(({ candidate }) => candidate);
  }
}
