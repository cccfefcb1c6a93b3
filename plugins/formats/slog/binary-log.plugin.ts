import { type Context, EventLog, Exporter, Importer, InputError, type InputFile, type OutputFile } from 'sluice-pm/sdk';

const format = { format: 'slog', extensions: ['.slog'] };

@Importer({
  id: 'slog-importer',
  summary: "Opens a log in Sluice's own binary format, without parsing it.",
  description: 'A large one stays in its file, whose pages are read and checked when they are first used.',
  examples: ['read example.xes | write example.slog | read example.slog | log-summary'],
  content: /^sluice object \d+\n/,
  outputs: { log: EventLog },
  ...format,
})
export class BinaryLogImporter {
  async run({ file }: { file: InputFile }) {
    const log = await file.load();
    if (log instanceof EventLog) return { log };
    throw new InputError({ file: file.name }, 'it holds another kind of object than a log.', 'Check the name.');
  }
}

@Exporter({
  id: 'slog-exporter',
  summary: "Writes a log in Sluice's own binary format, which keeps everything and opens at once.",
  examples: ['read example.xes | filter-variants top=2 | write usual.slog'],
  inputs: { log: EventLog },
  ...format,
})
export class BinaryLogExporter {
  run({ log, file }: { log: EventLog; file: OutputFile }, context: Context) {
    // A filtered log shares its parent's columns, and the file must not give away what was filtered out.
    file.store(log.compacted(context));
  }
}
