import { runFlags, SluiceCommand } from '../sluice-command.js';

const { plugin, timeout, memory, jobs, cache, queue } = runFlags;

export class Bridge extends SluiceCommand {
  static override summary = "Serve Python's Host on standard input and output.";
  static override hidden = true;
  static override flags = { plugin, timeout, memory, jobs, cache, queue };

  async run(): Promise<void> {
    const { flags } = await this.parse(Bridge);
    await (await import('../bridge.js')).serveBridge({ ...flags, plugins: flags.plugin });
  }
}
