import { silenceLabels } from 'sluice-pm/plugins/nets';
import {
  type Context,
  Exporter,
  Importer,
  type InputFile,
  type OutputFile,
  PetriNet,
  Type,
  withWorkflowMarkings,
} from 'sluice-pm/sdk';
import { readTpn } from './read-tpn.js';
import { toTpn } from './write-tpn.js';

@Importer({
  id: 'tpn-importer',
  summary: 'Reads a Petri net in TPN, the text format of Woflan and ProM 5.',
  description: 'A workflow net ends with a token in its sink. Give any other net its final marking with mark-net.',
  examples: ['read example.xes | inductive-miner | write model.tpn | read model.tpn | net-summary'],
  format: 'tpn',
  extensions: ['.tpn'],
  content: /^\s*place\s+("[^"\n]*"|[^\s;,"]+)\s*(init\s+\d+\s*)?;\s*(place|trans)\s/,
  outputs: { net: PetriNet },
  params: {
    silent: Type.Array(Type.String(), {
      default: [],
      description: 'Labels that stand for silent steps. A * at the end of one matches any rest.',
    }),
    encoding: Type.Optional(
      Type.String({ description: 'The encoding, if it is neither UTF-8 nor marked in the file.' }),
    ),
  },
})
export class TpnImporter {
  async run({ file, silent, encoding }: { file: InputFile; silent: string[]; encoding?: string }, { warn }: Context) {
    return { net: silenceLabels(readTpn(await file.text(encoding), file.name), silent, warn) };
  }
}

@Exporter({
  id: 'tpn-exporter',
  summary: 'Writes a Petri net as TPN.',
  examples: ['read example.xes | inductive-miner | write model.tpn'],
  format: 'tpn',
  extensions: ['.tpn'],
  inputs: { net: PetriNet },
})
export class TpnExporter {
  run({ net, file }: { net: PetriNet; file: OutputFile }, { warn }: Context) {
    const readBack = withWorkflowMarkings(new PetriNet({ ...net.toJSON(), final: null }));
    if (net.final && String(readBack.final) !== String(net.final))
      warn('TPN cannot hold the final marking of this net. Write .pnml to keep it.');
    if (net.transitions.some(({ stochastic }) => stochastic))
      warn('TPN cannot hold stochastic data. Write .pnml to keep it.');
    file.write(toTpn(net));
  }
}
