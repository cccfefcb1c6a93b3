// An alignment is a run to the final marking, so a net without such a run has none. Its size and shape still count.
import { checkEasySoundness } from 'sluice-pm/plugins/verification';
import { type Context, type PetriNet, SluiceError } from 'sluice-pm/sdk';
import { MAX_STATES } from './evaluation.js';

const UNMEASURED = 'so no case can be aligned, and it has no fitness, precision, F-score or generalization';

/** Why aligning has failed, if the net is to blame. Asking only after the error spares the other nets a search. */
export function whyEndless(net: PetriNet, error: unknown, context: Context): string | undefined {
  // A step that was cancelled or out of time has to fail.
  context.checkpoint();
  if (!(error instanceof SluiceError)) return undefined;
  const { status } = checkEasySoundness(net, { maxStates: MAX_STATES, monitor: context });
  if (status === 'holds') return undefined;
  const problem =
    status === 'violated' ? 'The net cannot reach a final marking' : 'No run of the net to its final marking was found';
  return `${problem}, ${UNMEASURED}. Run soundness on it to see why.`;
}
