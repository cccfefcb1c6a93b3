import type { Context, EventLog, PetriNet } from 'sluice-pm/sdk';
import type { Alignments } from './alignments.js';

// The catalogue of typed ids is generated from these sources, and so cannot be used in them.
const ALIGN: string = 'align';

/** Runs the `align` step from another plugin, with the host's solver and threads. */
export async function callAlign(context: Context, log: EventLog, net: PetriNet): Promise<Alignments> {
  return (await context.run(ALIGN, { log, net })).alignments as Alignments;
}
