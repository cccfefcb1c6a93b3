import { type Context, type EventLog, type PetriNet, UsageError } from 'sluice-pm/sdk';

/** Runs a miner that is given as a step's text, such as `inductive-miner noise=0.2`, and gives its model as a net. */
export async function mineNet(context: Context, miner: string, log: EventLog): Promise<PetriNet> {
  if (miner.trim() === '') throw new UsageError("The miner is empty.\nName one, such as 'inductive-miner noise=0.2'.");
  return (await context.chain(`${miner} | as-net`, { log })).net as PetriNet;
}
