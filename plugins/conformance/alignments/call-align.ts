import type { Context, EventLog, PetriNet } from 'sluice-pm/sdk';
import type { Alignments, Method } from './alignments.js';

// The catalogue of typed ids is generated from these sources, and so cannot be used in them.
const ALIGN: string = 'align';
const ALIGN_PART: string = 'align-part';

/** Runs the `align` step from another plugin, with the host's solver and threads. */
export async function callAlign(context: Context, log: EventLog, net: PetriNet, withOpen = false): Promise<Alignments> {
  return (await context.run(ALIGN, { log, net, withOpen })).alignments as Alignments;
}

/** Aligns several logs side by side, each with the arguments of `align`. Nobody is warned of labels or of budgets. */
export async function alignParts(
  context: Context,
  parts: readonly { log: EventLog; net: PetriNet; method?: Method }[],
): Promise<Alignments[]> {
  return (await context.map(ALIGN_PART, parts)).map(({ alignments }) => alignments as Alignments);
}
