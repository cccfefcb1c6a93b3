import { Args, Flags } from '@oclif/core';
import { SCAFFOLD_KINDS, type ScaffoldKind } from '../scaffold/kinds.js';
import { SluiceCommand } from '../sluice-command.js';

export class New extends SluiceCommand {
  static override summary = 'Start a plugin of your own, with a test that passes.';
  static override examples = ['sluice new miner my-miner', 'sluice new checker four-eyes --package'];
  static override args = {
    kind: Args.string({
      options: [...SCAFFOLD_KINDS],
      description: 'What it does.',
      required: true,
      ignoreStdin: true,
    }),
    id: Args.string({ description: 'Its id: lower-case words joined by hyphens.', required: true, ignoreStdin: true }),
  };
  static override flags = {
    python: Flags.boolean({ description: 'Write it in Python.' }),
    package: Flags.boolean({ description: 'Make an npm package in a folder, not one file.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(New);
    const { scaffold } = await import('../scaffold/scaffold.js');
    this.print(
      await scaffold(await this.registry(), args.kind as ScaffoldKind, args.id, {
        asPackage: flags.package,
        inPython: flags.python,
      }),
    );
  }
}
