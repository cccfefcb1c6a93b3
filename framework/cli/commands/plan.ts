import { Args } from '@oclif/core';
import { jsonFlag, pluginFlag, SluiceCommand } from '../sluice-command.js';

export class Plan extends SluiceCommand {
  static override summary = 'List chains that lead from one type to another.';
  static override examples = ['sluice plan log net', 'sluice plan EventLog Alignments'];
  static override args = {
    from: Args.string({
      description: 'What you have: a type, or a word such as log, net or tree.',
      required: true,
      ignoreStdin: true,
    }),
    to: Args.string({ description: 'What you want.', required: true, ignoreStdin: true }),
  };
  static override flags = { json: jsonFlag, plugin: pluginFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Plan);
    const { findChains } = await import('../../workflow/find-chains.js');
    const chains = findChains(await this.registry(flags.plugin), args.from, args.to);
    if (flags.json) return this.print(JSON.stringify(chains));
    this.print(chains.map(({ chain }) => chain).join('\n') || `No chain leads from ${args.from} to ${args.to}.`);
  }
}
