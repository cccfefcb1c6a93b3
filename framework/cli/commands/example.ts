import { readFileSync } from 'node:fs';
import { Flags } from '@oclif/core';
import { exampleFiles } from '../../registry/installation.js';
import { SluiceCommand } from '../sluice-command.js';

export class Example extends SluiceCommand {
  static override summary = 'Put a small event log, example.xes, in this folder.';
  static override flags = { all: Flags.boolean({ description: "Also the other files that plugins' examples read." }) };

  async run(): Promise<void> {
    const { flags } = await this.parse(Example);
    const files = [...exampleFiles()].filter(([name]) => flags.all || name === 'example.xes');
    const { createFiles } = await import('../scaffold/create-files.js');
    await createFiles(Object.fromEntries(files.map(([name, path]) => [name, readFileSync(path, 'utf8')])));
    this.print(
      `Wrote ${files.map(([name]) => name).join(', ')}. Try:\n  sluice run "read example.xes | discover | align | write report.html"`,
    );
  }
}
