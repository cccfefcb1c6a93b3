// Subgroup discovery with a holdout, after Webb, "Discovering significant patterns" (2007): conditions are sought in one
// half of the cases, and only a few are tested in the other, so that the search cannot flatter the test.
import { holm, logChanceOfMore } from 'sluice-pm/plugins/statistics';
import type { Monitor } from 'sluice-pm/sdk';
import { BINS, type Clue, type Option } from './clues.js';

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

const [MOST_SINGLES, MOST_PAIRS, MOST_REFINED, MOST_PER_CLUE] = [15, 8, 6, 3];
const [LEAST_CASES, LEAST_Z] = [5, 2.5];
/** Two conditions say the same if their cases overlap by this share. */
const ALIKE = 0.9;

export const meets = ({ low, high }: Option, bin: number): boolean => bin >= low && bin <= high;
const select = (rows: Rows, parts: readonly Part[]): Rows =>
  parts.reduce((left, { option, bins }) => left.filter((row) => meets(option, bins[row])), rows);

export class Search {
  constructor(
    private readonly columns: readonly Omit<Part, 'option'>[],
    private readonly hits: Int8Array,
    private readonly monitor: Monitor,
  ) {}

  /** The conditions that `searched` suggests and `held` confirms, the least likely by chance first. */
  run(searched: Rows, held: Rows, significance: number): { parts: readonly Part[]; chance: number }[] {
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
    return candidates
      .map(({ parts }, at) => ({ parts, chance: chances[at], logChance: this.logChance(parts, held) }))
      .filter(({ chance }) => chance <= significance)
      .sort((a, b) => a.logChance - b.logChance);
  }

  /** Against the other cases to which the clues apply. */
  private logChance(parts: readonly Part[], among: Rows): number {
    const rows = among.filter((row) => parts.every(({ bins }) => bins[row] >= 0));
    const chosen = select(rows, parts);
    const hitsOf = (some: Rows) => some.reduce((sum, row) => sum + this.hits[row], 0);
    return logChanceOfMore(hitsOf(chosen), chosen.length, hitsOf(rows), rows.length);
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
  private distinct(candidates: readonly Candidate[], rows: Rows): Candidate[] {
    const kept: { candidate: Candidate; chosen: Rows }[] = [];
    const isOfCase = ({ parts }: Candidate) => parts.every(({ clue }) => clue.ofCase);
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
