import { EventLog, Exporter, type OutputFile } from 'sluice-pm/sdk';

@Exporter({
  id: 'my-exporter',
  summary: 'Writes each variant, with its number of cases, as a line of JSON.',
  examples: ['read example.xes | write variants.my-exporter'],
  format: 'my-exporter',
  extensions: ['.my-exporter'],
  inputs: { log: EventLog },
})
export class MyExporter {
  run({ log, file }: { log: EventLog; file: OutputFile }) {
    for (const { activities, cases } of log.variants()) file.write(`${JSON.stringify({ cases, activities })}\n`);
  }
}
