import { readXml, warnOfControls } from 'sluice-pm/plugins/xml';
import { type Context, Exporter, Importer, type InputFile, type OutputFile, ProcessTree, Type } from 'sluice-pm/sdk';
import { readPtml, toPtml } from './ptml.js';

@Importer({
  id: 'ptml-importer',
  summary: 'Reads a process tree in PTML, as ProM and pm4py write it.',
  description: "A loop's third child is its exit. Automatic tasks are silent.",
  examples: ['read example.xes | inductive-miner | write model.ptml | read model.ptml | tree-summary'],
  format: 'ptml',
  extensions: ['.ptml', '.xml'],
  content: /<([\w.-]+:)?ptml[\s>]/,
  outputs: { tree: ProcessTree },
  params: {
    encoding: Type.Optional(Type.String({ description: 'The encoding, if the file does not declare the right one.' })),
  },
})
export class PtmlImporter {
  async run({ file, encoding }: { file: InputFile; encoding?: string }, { warn }: Context) {
    return { tree: readPtml(await readXml(file, { encoding, warn }), warn) };
  }
}

@Exporter({
  id: 'ptml-exporter',
  summary: 'Writes a process tree as PTML.',
  examples: ['read example.xes | inductive-miner | write model.ptml'],
  format: 'ptml',
  extensions: ['.ptml'],
  inputs: { tree: ProcessTree },
})
export class PtmlExporter {
  run({ tree, file }: { tree: ProcessTree; file: OutputFile }, { warn }: Context) {
    warnOfControls(
      tree.bottomUp().map(({ label }) => label),
      warn,
    );
    file.write(toPtml(tree));
  }
}
