import { Args } from '@oclif/core';
import { guardProcess } from '../process-guard.js';
import { runFlags, SluiceCommand } from '../sluice-command.js';
import { printError, printMessage } from '../terminal/report-error.js';
import { harmless } from '../terminal/text.js';

export class Rerun extends SluiceCommand {
  static override summary = 'Repeat a recorded run, and name whatever differs.';
  static override examples = ['sluice rerun run.json'];
  static override args = {
    record: Args.string({ description: 'A file that "sluice run --record" wrote.', required: true, ignoreStdin: true }),
  };
  static override flags = { json: runFlags.json, jobs: runFlags.jobs };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Rerun);
    const { rerun } = await import('../../runtime/provenance/recorded-runs.js');
    const unguard = guardProcess((reason) => {
      unguard();
      process.exit(printError(reason, this.debugging));
    });
    const comparison = await rerun(args.record, { jobs: flags.jobs, onMessage: printMessage }).finally(unguard);
    for (const text of comparison.changedCode) printMessage({ level: 'note', text });
    for (const text of comparison.differences) process.stderr.write(`differs: ${harmless(text)}\n`);
    const verdict = comparison.same ? 'The inputs and the results are the same.' : 'The run differs from its record.';
    this.print(flags.json ? JSON.stringify(comparison) : verdict);
    process.exitCode = comparison.same ? 0 : 1;
  }
}
