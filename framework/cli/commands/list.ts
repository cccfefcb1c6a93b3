import { Args, Flags } from '@oclif/core';
import { briefly, listPlugins } from '../../registry/describe.js';
import { searchPlugins } from '../../registry/topics.js';
import { jsonFlag, pluginFlag, SluiceCommand } from '../sluice-command.js';
import { listText } from '../terminal/plugin-text.js';

export class List extends SluiceCommand {
  static override summary = 'List the plugins, by topic.';
  static override examples = ['sluice list', 'sluice list bottleneck', 'sluice list --json'];
  static override strict = false;
  static override args = {
    word: Args.string({
      description:
        'Only those with these words in their id, title, kind, topic, summary, keywords, types or parameters.',
      ignoreStdin: true,
    }),
  };
  static override flags = {
    json: jsonFlag,
    plugin: pluginFlag,
    all: Flags.boolean({ description: 'Also views, converters, services and helpers. --json always has them.' }),
    types: Flags.boolean({ description: 'List the types of objects instead.' }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(List);
    const word = argv.join(' ').toLowerCase();
    const registry = await this.registry(flags.plugin);
    if (flags.types) {
      const ports = registry
        .steps()
        .flatMap(({ inputs, outputs }) => [...Object.values(inputs), ...Object.values(outputs)]);
      const types = [...new Set(ports)].filter((type) => type.toLowerCase().includes(word)).sort();
      return this.print(flags.json ? JSON.stringify(types) : types.join('\n'));
    }
    if (!flags.json) return this.print(listText(registry, word, flags.all));
    const found = searchPlugins(listPlugins(registry), word).sort((a, b) => (a.id < b.id ? -1 : 1));
    this.print(JSON.stringify(found.map(briefly)));
  }
}
