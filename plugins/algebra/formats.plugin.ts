import { readFileSync } from 'node:fs';
import { type Context, Exporter, Importer, type InputFile, type OutputFile, oneOf, Transformer } from 'sluice-pm/sdk';
import { AlgebraicNet } from './nets/algebraic-net.js';
import { STANDARD_NAMES, standardFile, userFile, withImports } from './spec/load.js';
import { Specification } from './spec/specification.js';
import { specText } from './spec/write-spec.js';

const library = (name: string): string => readFileSync(new URL(`standard/${name}`, import.meta.url), 'utf8');

@Importer({
  id: 'spec-importer',
  summary: 'Reads abstract data types from a .spec file, with all that it imports.',
  examples: ['read example.spec'],
  format: 'spec',
  extensions: ['.spec', '.algspec'],
  content: /^[ \t]*Adt\s+[\p{L}\p{N}_]+\s+(?:\/\/.*\s+)*Interface\b/mu,
  outputs: { spec: Specification },
})
export class SpecImporter {
  async run({ file }: { file: InputFile }, context: Context) {
    return { spec: new Specification(await withImports(await userFile(file), 'Adt', library, context)) };
  }
}

@Importer({
  id: 'apn-importer',
  summary: 'Reads an algebraic Petri net from an .apn file, with all that it imports.',
  examples: ['read example.apn'],
  format: 'apn',
  extensions: ['.apn'],
  content: /^[ \t]*Net\s+[\p{L}\p{N}_]+\s+(?:\/\/.*\s+)*Places\b/mu,
  outputs: { net: AlgebraicNet },
})
export class ApnImporter {
  async run({ file }: { file: InputFile }, context: Context) {
    return {
      net: new AlgebraicNet(new Specification(await withImports(await userFile(file), 'Net', library, context))),
    };
  }
}

@Transformer({
  id: 'standard-spec',
  title: 'Get a built-in data type',
  summary: 'Gives one of the built-in data types.',
  examples: [
    "standard-spec nat | rewrite 'times(suc^6(zero), suc^7(zero))'",
    'standard-spec listOfNats | write lists.spec',
  ],
  outputs: { spec: Specification },
  params: {
    name: oneOf(STANDARD_NAMES, { default: 'listOfNats', description: 'listOfNats imports nat, and nat boolean.' }),
  },
})
export class StandardSpec {
  async run({ name }: { name: (typeof STANDARD_NAMES)[number] }, context: Context) {
    return {
      spec: new Specification(await withImports(standardFile(`${name}.spec`, library), 'Adt', library, context)),
    };
  }
}

@Exporter({
  id: 'spec-exporter',
  summary: 'Writes abstract data types as one .spec file, with their own imports merged in.',
  examples: ['read example.spec | write copy.spec | read copy.spec'],
  format: 'spec',
  extensions: ['.spec'],
  inputs: { spec: Specification },
})
export class SpecExporter {
  run({ spec, file }: { spec: Specification; file: OutputFile }) {
    file.write(specText(spec));
  }
}
