import {
  type Context,
  Exporter,
  Importer,
  type InputFile,
  type OutputFile,
  PetriNet,
  ProcessTree,
  Type,
} from 'sluice-pm/sdk';
import { readBpmn } from './read-bpmn.js';
import { toBpmn } from './write-bpmn.js';

@Importer({
  id: 'bpmn-importer',
  summary: 'Reads a BPMN 2.0 process as a Petri net.',
  description:
    'Tasks are activities, and events are silent. Gateways, subprocesses, loops and links are translated exactly. ' +
    'Boundary events, multi-instance tasks and inclusive joins among too many tokens are approximated, and loose ' +
    'flows are left out, with a warning. Anything else is refused by name.',
  references: [
    {
      authors: ['Dijkman, Remco M.', 'Dumas, Marlon', 'Ouyang, Chun'],
      title: 'Semantics and Analysis of Business Process Models in BPMN',
      year: 2008,
      journal: 'Information and Software Technology',
      doi: '10.1016/j.infsof.2008.02.006',
    },
  ],
  examples: ['read example.xes | inductive-miner | write model.bpmn | read model.bpmn | soundness'],
  format: 'bpmn',
  extensions: ['.bpmn', '.bpmn2', '.xml'],
  content: /<([\w.-]+:)?definitions\s[^>]*BPMN\/20100524\/MODEL/,
  outputs: { net: PetriNet },
  params: {
    process: Type.Optional(
      Type.String({ description: 'In a file with several processes: the id or name of one or of its pool, or all.' }),
    ),
    encoding: Type.Optional(Type.String({ description: 'The encoding, if the file does not declare the right one.' })),
  },
})
export class BpmnImporter {
  async run({ file, ...options }: { file: InputFile; process?: string; encoding?: string }, { warn }: Context) {
    return { net: await readBpmn(file, { ...options, warn }) };
  }
}

@Exporter({
  id: 'bpmn-tree-exporter',
  summary: 'Writes a process tree as a BPMN 2.0 diagram.',
  examples: ['read example.xes | inductive-miner | write model.bpmn'],
  format: 'bpmn',
  extensions: ['.bpmn'],
  inputs: { tree: ProcessTree },
})
export class BpmnTreeExporter {
  async run({ tree, file }: { tree: ProcessTree; file: OutputFile }, { warn }: Context) {
    file.write(await toBpmn(tree, false, warn));
  }
}

@Exporter({
  id: 'bpmn-exporter',
  summary: 'Writes a Petri net as a BPMN 2.0 diagram.',
  description:
    'Arc weights have no counterpart in BPMN, and neither has a choice that depends on the tokens of other places.',
  examples: ['read example.xes | heuristics-miner | write causal.bpmn loose=true'],
  format: 'bpmn',
  extensions: ['.bpmn'],
  inputs: { net: PetriNet },
  params: {
    loose: Type.Boolean({
      default: false,
      description:
        'Writes non-free choices as plain ones. The complete runs stay the same, but the diagram can get stuck.',
    }),
  },
})
export class BpmnExporter {
  async run({ net, loose, file }: { net: PetriNet; loose: boolean; file: OutputFile }, { warn }: Context) {
    if (net.transitions.some(({ stochastic }) => stochastic))
      warn('BPMN cannot hold stochastic data. Write .pnml to keep it.');
    file.write(await toBpmn(net, loose, warn));
  }
}
