import { type Context, EventLog, Exporter, type OutputFile } from 'sluice-pm/sdk';
import { writeXes } from './write-xes.js';

@Exporter({
  id: 'xes-exporter',
  summary: 'Writes an event log as strictly conforming IEEE XES.',
  examples: ['read example.xes | write copy.xes.gz'],
  format: 'xes',
  extensions: ['.xes'],
  inputs: { log: EventLog },
})
export class XesExporter {
  run({ log, file }: { log: EventLog; file: OutputFile }, context: Context) {
    writeXes(log, file, context);
  }
}
