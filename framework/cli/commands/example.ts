import { readFileSync } from 'node:fs';
import { EXAMPLE_LOG } from '../../registry/installation.js';
import { SluiceCommand } from '../sluice-command.js';

export class Example extends SluiceCommand {
  static override summary = 'Put a small event log, example.xes, in this folder.';

  async run(): Promise<void> {
    await this.parse(Example);
    const { createFiles } = await import('../scaffold/create-files.js');
    await createFiles({ 'example.xes': readFileSync(EXAMPLE_LOG, 'utf8') });
    this.print(
      "Wrote example.xes. Try:\n  sluice run 'read example.xes | inductive-miner noise=0.2 | align | write report.html'",
    );
  }
}
