import { runFlags, SluiceCommand } from '../sluice-command.js';

export class Shell extends SluiceCommand {
  static override summary = 'Run steps line by line, on a workspace that lasts.';
  static override description =
    'It also reads a script from standard input. A failed line is reported, and the rest still run.';
  static override examples = ['sluice shell', 'sluice shell < steps.txt'];
  static override flags = runFlags;

  async run(): Promise<void> {
    const { flags } = await this.parse(Shell);
    const { runShell } = await import('../shell/shell.js');
    process.exitCode = await runShell({
      ...flags,
      queue: flags.queue ?? process.env.SLUICE_QUEUE,
      plugins: flags.plugin,
      isolate: true,
    });
  }
}
