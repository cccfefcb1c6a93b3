// The steps of a plan, which came from a chain or a workflow file, as those of a document.
import { plainText } from '../workflow/arguments.js';
import { parseChain, type StepSyntax } from '../workflow/chain.js';
import { type Plan, type PlanNode, type Source, sharedSlots } from '../workflow/plan.js';
import { type DocumentStep, freeName, type Ref, type StepList } from './document.js';

/** What the planned steps build on. */
export interface Before {
  readonly steps: StepList;
  refOf(value: object): Ref | undefined;
}

/** The steps that all branches share, and that `isKept` picks. A step without a name gets one that is free. */
export function plannedSteps(
  plan: Plan,
  written: readonly StepSyntax[],
  before: Before = { steps: [], refOf: () => undefined },
  isKept: (source: Source) => boolean = () => true,
): Map<PlanNode, DocumentStep> {
  const made = new Map<PlanNode, DocumentStep>();
  const refOf = (source: Source): Ref | undefined => {
    if ('value' in source) return before.refOf(source.value);
    if (!('node' in source)) return undefined;
    const step = made.get(source.node)?.name;
    // A converter is left for the host to insert again.
    return step === undefined ? refOf(Object.values(source.node.inputs)[0]) : { step, port: source.port };
  };
  for (const { source, port, name } of sharedSlots(plan.branches)) {
    if (!('node' in source) || made.has(source.node) || !isKept(source)) continue;
    const { node } = source;
    const given = name ?? freeName([...before.steps, ...made.values(), ...written], port);
    made.set(node, { name: given, text: node.text, outputs: node.entry.outputs, ...callOf(node, refOf) });
  }
  return made;
}

function callOf(
  { entry, params, file, inputs: sources, text }: PlanNode,
  refOf: (source: Source) => Ref | undefined,
): Pick<DocumentStep, 'use' | 'args' | 'inputs' | 'unbound'> {
  // Several files, which the host has joined, are repeated by the step as it was written.
  if (!file && text.startsWith('read ') && Object.keys(sources).length > 0) {
    const texts = parseChain(text)[0].args.map(({ key = 'file', choices }) => [key, plainText(choices[0])]);
    const files = texts.flatMap(([key, value]) => (key === 'file' ? value : []));
    return {
      use: 'read',
      args: { ...Object.fromEntries(texts), file: files.length > 1 ? files : files[0] },
      inputs: {},
      unbound: [],
    };
  }
  const changed = Object.entries(params).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(entry.params.properties[name].default),
  );
  const place = file && { file: file.name, format: entry.format, ...(file.entry && { entry: file.entry }) };
  const inputs = Object.fromEntries(
    Object.entries(sources).flatMap(([port, source]) => {
      const ref = refOf(source);
      return ref ? [[port, ref]] : [];
    }),
  );
  return {
    use: !file ? entry.id : entry.kind === 'importer' ? 'read' : 'write',
    args: { ...place, ...Object.fromEntries(changed) },
    inputs,
    unbound: (entry.optional ?? []).filter((port) => !Object.hasOwn(sources, port)),
  };
}
