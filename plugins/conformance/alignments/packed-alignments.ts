// Alignments as two arrays in shared memory, so that each thread does not hold every move again.
import type { Alignment } from './alignments.js';

const FIELDS = 6;

export interface PackedAlignments {
  /** For each alignment: fits, fitness, cost, atLeast, worst, and where its steps end. NaN stands for `null`. */
  readonly figures: Float64Array;
  readonly steps: Int32Array;
}

const known = new WeakMap<readonly Alignment[], PackedAlignments>();

export function pack(alignments: readonly Alignment[]): PackedAlignments {
  let packed = known.get(alignments);
  if (packed) return packed;
  const length = alignments.reduce((sum, { steps }) => sum + steps.length, 0);
  packed = {
    figures: new Float64Array(new SharedArrayBuffer(alignments.length * FIELDS * 8)),
    steps: new Int32Array(new SharedArrayBuffer(length * 4)),
  };
  let end = 0;
  for (const [index, { fits, fitness, cost, atLeast, worst, steps }] of alignments.entries()) {
    packed.steps.set(steps, end);
    end += steps.length;
    const figures = [fits, fitness, cost, atLeast, worst, end].map((figure) => Number(figure ?? Number.NaN));
    packed.figures.set(figures, index * FIELDS);
  }
  known.set(alignments, packed);
  return packed;
}

export function unpack({ figures, steps }: PackedAlignments): Alignment[] {
  const orNull = (at: number) => (Number.isNaN(figures[at]) ? null : figures[at]);
  const alignments: Alignment[] = [];
  for (let at = 0; at < figures.length; at += FIELDS) {
    alignments.push({
      fits: orNull(at) === null ? null : figures[at] === 1,
      fitness: orNull(at + 1),
      cost: orNull(at + 2),
      atLeast: figures[at + 3],
      worst: figures[at + 4],
      steps: steps.subarray(at > 0 ? figures[at - 1] : 0, figures[at + 5]),
    });
  }
  known.set(alignments, { figures, steps });
  return alignments;
}
