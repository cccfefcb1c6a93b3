import { Converter, ProcessTree } from 'sluice-pm/sdk';

/** A type of your own: a class with an id that never changes. */
export class Outline {
  static readonly typeId = 'my-converter.Outline';

  constructor(readonly lines: readonly string[]) {}
}

// The host inserts it wherever a step needs an Outline and finds a tree.
@Converter({
  id: 'my-converter',
  summary: 'Puts a tree as indented lines.',
  examples: ['read example.xes | inductive-miner noise=0.2 | my-converter'],
  inputs: { tree: ProcessTree },
  outputs: { outline: Outline },
})
export class MyConverter {
  run({ tree }: { tree: ProcessTree }) {
    const lines = tree.reduce<string[]>(({ operator, label }, children) => [
      operator ?? label ?? 'tau',
      ...children.flat().map((line) => `  ${line}`),
    ]);
    return { outline: new Outline(lines) };
  }
}
