// The report's table of each variant's alignment.
import { listedVariants } from 'sluice-pm/experimental';
import { type Block, type Chip, type ReplayedTrace, Table } from 'sluice-pm/sdk';
import type { Alignment, Alignments } from './alignments.js';
import { MOVE_LOOKS, tagger } from './deviation-graph.js';
import { LOG_STEP } from './problem.js';

/** A move as a row shows it, with the tags that tie the row to the drawing. */
interface ShownMove {
  readonly chip: Chip;
  readonly tags: readonly string[];
}

/** Gives the chips and the tags of a trace. Equal chips are one object, also once they have crossed to another thread. */
function speller(alignments: Alignments): (trace: ReplayedTrace<Alignment>) => { chips: Chip[]; tags: string[] } {
  const { net, log } = alignments;
  const tagsOf = tagger(alignments);
  const unfinished = log.activities.map((text): Chip => ({ text, tone: 'muted', symbol: '?' }));
  const byActivity = log.activities.map((activity): ShownMove => {
    return { chip: { text: activity, ...MOVE_LOOKS.log }, tags: tagsOf({ kind: 'log', activity, transition: null }) };
  });
  const byStep = net.transitions.flatMap((transition) =>
    (['model', 'sync'] as const).map((kind): ShownMove | undefined => {
      const activity = transition.label;
      if (activity === null) return undefined;
      return { chip: { text: activity, ...MOVE_LOOKS[kind] }, tags: tagsOf({ kind, activity, transition }) };
    }),
  );
  return ({ variant: { codes }, diagnosis: { cost, steps } }) => {
    const chips = cost === null ? Array.from(codes, (code) => unfinished[code]) : [];
    const tags = new Set<string>();
    for (let at = 0, position = 0; at < steps.length; position += steps[at++] & 1) {
      const move = steps[at] === LOG_STEP ? byActivity[codes[position]] : byStep[steps[at]];
      if (!move) continue;
      chips.push(move.chip);
      for (let each = 0; each < move.tags.length; each++) tags.add(move.tags[each]);
    }
    return { chips, tags: [...tags] };
  };
}

export function variantTable(alignments: Alignments): Block {
  const { count, caption } = listedVariants(alignments.log);
  const listed = alignments.traces().slice(0, count);
  const spelt = listed.map(speller(alignments));
  const tags = spelt.map((each) => each.tags);
  const rows = listed.map(({ variant, diagnosis }, index) => ({
    variant: index + 1,
    cases: variant.cases,
    cost: diagnosis.cost,
    fitness: diagnosis.fitness,
    example: alignments.log.caseAt(variant.caseIndices[0]).id,
    chips: spelt[index].chips,
  }));
  const unfinished: Chip[] = rows.some(({ cost }) => cost === null)
    ? [{ text: 'unfinished', tone: 'muted', symbol: '?' }]
    : [];
  return {
    kind: 'table',
    id: 'alignments',
    title: 'The alignment of each variant',
    caption,
    legend: [
      { text: 'matched', ...MOVE_LOOKS.sync },
      { text: 'skipped: in the model only', ...MOVE_LOOKS.model },
      { text: 'inserted: in the log only', ...MOVE_LOOKS.log },
      ...unfinished,
    ],
    tags,
    table: new Table(rows, [
      { key: 'variant', label: 'Variant' },
      { key: 'cases', label: 'Cases' },
      { key: 'cost', label: 'Cost' },
      { key: 'fitness', label: 'Fitness', format: 'percent' },
      { key: 'example', label: 'First case' },
      { key: 'chips', label: 'Alignment', format: 'sequence' },
    ]),
  };
}
