import { silenceLabels } from 'sluice-pm/plugins/nets';
import { readXml, warnOfControls } from 'sluice-pm/plugins/xml';
import { type Context, Exporter, Importer, type InputFile, type OutputFile, PetriNet, Type } from 'sluice-pm/sdk';
import { readPnml } from './read-pnml.js';
import { toPnml } from './write-pnml.js';

@Importer({
  id: 'pnml-importer',
  summary: 'Reads a Petri net in PNML, as ProM, pm4py, WoPeD, PIPE and Tina write it.',
  description:
    'A workflow net without markings gets a token in its source, and ends with one in its sink. Reset and inhibitor ' +
    'arcs, capacities and coloured tokens are refused; guards are ignored, with a warning.',
  examples: ['read example.xes | inductive-miner | write model.pnml | read model.pnml | net-summary'],
  format: 'pnml',
  extensions: ['.pnml', '.apnml', '.xml'],
  content: /<([\w.-]+:)?pnml[\s>]/,
  outputs: { net: PetriNet },
  params: {
    silent: Type.Array(Type.String(), {
      default: [],
      description: 'Labels that stand for silent steps. A * at the end of one matches any rest, as in tau*.',
    }),
    id: Type.Optional(Type.String({ description: 'The net to read, in a file with several.' })),
    encoding: Type.Optional(Type.String({ description: 'The encoding, if the file does not declare the right one.' })),
  },
})
export class PnmlImporter {
  async run(
    { file, silent, id, encoding }: { file: InputFile; silent: string[]; id?: string; encoding?: string },
    { warn }: Context,
  ) {
    return { net: silenceLabels(readPnml(await readXml(file, { encoding, warn }), warn, id), silent, warn) };
  }
}

@Exporter({
  id: 'pnml-exporter',
  summary: 'Writes a Petri net as PNML that ProM and pm4py read.',
  examples: ['read example.xes | inductive-miner | write model.pnml'],
  format: 'pnml',
  extensions: ['.pnml'],
  inputs: { net: PetriNet },
})
export class PnmlExporter {
  run({ net, file }: { net: PetriNet; file: OutputFile }, { warn }: Context) {
    if (net.transitions.some(({ stochastic }) => stochastic?.delay.distribution === 'lognormal'))
      warn("Lognormal delays are written with ProM's two parameters. pm4py cannot open a file that has them.");
    warnOfControls(
      [
        net.name,
        ...net.places.flatMap(({ id, name }) => [id, name]),
        ...net.transitions.flatMap(({ id, label }) => [id, label]),
      ],
      warn,
    );
    file.write(toPnml(net));
  }
}
