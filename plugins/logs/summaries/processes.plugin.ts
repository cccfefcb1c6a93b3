import { Analyser, Concept, didYouMean, EventLog, SluiceError, Table, Type } from 'sluice-pm/sdk';

@Analyser({
  id: 'log-processes',
  title: 'List the processes in a log',
  summary: "Lists a log's processes, with the cases and events of each.",
  keywords: ['MXML', 'count'],
  description:
    'An MXML file may hold several processes. A log without the attribute is one process, named as the log is.',
  examples: ['read example.xes | log-processes'],
  inputs: { log: EventLog },
  outputs: { processes: Table },
  params: {
    attribute: Type.Optional(
      Type.String({
        description: 'The case attribute that names the process. By default, the one from MXML: process.',
      }),
    ),
  },
})
export class ListProcesses {
  run({ log, attribute }: { log: EventLog; attribute?: string }) {
    const { caseAttributes, offsets } = log;
    if (attribute !== undefined && !caseAttributes.has(attribute))
      throw new SluiceError(`No case has the attribute "${attribute}".${didYouMean(attribute, caseAttributes.keys())}`);
    // The MXML reader takes the longer key where cases have a `process` of their own.
    const { names, codes } = caseAttributes.categories(
      attribute ?? (caseAttributes.has('mxml:process') ? 'mxml:process' : 'process'),
    );
    const unnamed = Concept.name.get(log) ?? '(unnamed)';
    const rows = new Map<string, { process: string; cases: number; events: number }>();
    for (let index = 0; index < log.caseCount; index++) {
      const process = names[codes.get(index)] ?? unnamed;
      const row = rows.get(process) ?? { process, cases: 0, events: 0 };
      row.cases++;
      row.events += offsets.get(index + 1) - offsets.get(index);
      rows.set(process, row);
    }
    const columns = [
      { key: 'process', label: 'Process' },
      { key: 'cases', label: 'Cases' },
      { key: 'events', label: 'Events' },
    ];
    return { processes: new Table([...rows.values()], columns) };
  }
}
