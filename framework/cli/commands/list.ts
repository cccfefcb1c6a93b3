import { Args, Flags } from '@oclif/core';
import { listPlugins, type PluginInfo } from '../../registry/describe.js';
import { jsonFlag, pluginFlag, SluiceCommand } from '../sluice-command.js';
import { listText } from '../terminal/plugin-text.js';

export class List extends SluiceCommand {
  static override summary = 'List the plugins.';
  static override examples = ['sluice list', 'sluice list miner', 'sluice list --json'];
  static override args = {
    word: Args.string({
      description: 'Only those whose id, kind, summary or types have this word.',
      ignoreStdin: true,
    }),
  };
  static override flags = {
    json: jsonFlag,
    plugin: pluginFlag,
    types: Flags.boolean({ description: 'List the types of objects instead.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(List);
    const word = args.word?.toLowerCase();
    const mentions = ({ id, kind, summary, inputs, outputs }: PluginInfo): boolean =>
      !word ||
      [id, kind, summary, ...Object.values(inputs), ...Object.values(outputs)].join(' ').toLowerCase().includes(word);
    const registry = await this.registry(flags.plugin);
    if (flags.types) {
      const ports = registry
        .steps()
        .flatMap(({ inputs, outputs }) => [...Object.values(inputs), ...Object.values(outputs)]);
      const types = [...new Set(ports)].filter((type) => type.toLowerCase().includes(word ?? '')).sort();
      return this.print(flags.json ? JSON.stringify(types) : types.join('\n'));
    }
    const plugins = listPlugins(registry).filter(mentions);
    if (!flags.json) return this.print(listText(plugins));
    this.print(
      JSON.stringify(plugins.map(({ id, kind, summary, inputs, outputs }) => ({ id, kind, summary, inputs, outputs }))),
    );
  }
}
