import { Args } from '@oclif/core';
import { describeFully } from '../../registry/describe.js';
import { jsonFlag, pluginFlag, SluiceCommand } from '../sluice-command.js';
import { describeText } from '../terminal/plugin-text.js';

export class Describe extends SluiceCommand {
  static override summary = "Show a plugin's inputs, outputs and parameters.";
  static override examples = ['sluice describe inductive-miner'];
  static override args = { id: Args.string({ description: "The plugin's id.", required: true, ignoreStdin: true }) };
  static override flags = { json: jsonFlag, plugin: pluginFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Describe);
    const plugin = describeFully(await this.registry(flags.plugin), args.id);
    this.print(flags.json ? JSON.stringify(plugin) : describeText(plugin));
  }
}
