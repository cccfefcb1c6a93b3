import { EventLog, PetriNet, Replayer, Table } from 'sluice-pm/sdk';

@Replayer({
  id: 'my-replayer',
  summary: 'Lists the cases with activities that the model lacks.',
  examples: ['read example.xes as all | filter-variants top=1 | inductive-miner | my-replayer log=@all'],
  inputs: { log: EventLog, net: PetriNet },
  outputs: { table: Table },
})
export class MyReplayer {
  run({ log, net }: { log: EventLog; net: PetriNet }) {
    const known = new Set(net.transitions.map(({ label }) => label));
    const rows = [...log.cases()].map(({ id, activities }) => ({
      case: id,
      unknown: activities.filter((activity) => !known.has(activity)),
    }));
    return { table: new Table(rows.filter(({ unknown }) => unknown.length > 0)) };
  }
}
