import { EventLog, Exporter, Importer, InputError, type InputFile, logOf, type OutputFile } from 'sluice-pm/sdk';

@Importer({
  id: 'my-importer',
  summary: "Reads a file that has each case's activities as a line of JSON.",
  examples: ['read example.xes | write cases.my-importer | read cases.my-importer'],
  format: 'my-importer',
  extensions: ['.my-importer'],
  outputs: { log: EventLog },
})
export class MyImporter {
  async run({ file }: { file: InputFile }) {
    const traces = (await file.text()).split('\n').flatMap((line, index) => {
      if (line.trim() === '') return [];
      try {
        return [(JSON.parse(line) as unknown[]).map(String)];
      } catch {
        throw new InputError({ file: file.name, line: index + 1 }, 'this is no JSON list.', 'Write it as ["a", "b"].');
      }
    });
    return { log: logOf(traces) };
  }
}

// It gives the example above a file to read.
@Exporter({
  id: 'my-importer-writer',
  summary: "Writes each case's activities as a line of JSON.",
  format: 'my-importer',
  extensions: ['.my-importer'],
  inputs: { log: EventLog },
})
export class LineWriter {
  run({ log, file }: { log: EventLog; file: OutputFile }) {
    for (const { activities } of log.cases()) file.write(`${JSON.stringify(activities)}\n`);
  }
}
