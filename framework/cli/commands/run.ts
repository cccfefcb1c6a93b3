import { Args, Flags } from '@oclif/core';
import { parseChain } from '../../workflow/chain.js';
import { guardProcess } from '../process-guard.js';
import { jsonFlag, pluginFlag, SluiceCommand } from '../sluice-command.js';

export class Run extends SluiceCommand {
  static override summary = 'Run a chain or a workflow file.';
  static override examples = ["sluice run 'read orders.xes | inductive-miner noise=0.2 | align | write report.html'"];
  static override args = {
    chain: Args.string({ description: 'Steps joined by |, in quotes.', required: true, ignoreStdin: true }),
  };
  static override flags = {
    json: jsonFlag,
    plugin: pluginFlag,
    jobs: Flags.integer({ description: 'How many steps may run at once.', min: 1, helpValue: 'N' }),
    assert: Flags.boolean({ description: 'Exit with 3 if a verdict is not "holds".' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Run);
    const { SluiceConsole } = await import('../console.js');
    const cancel = new AbortController();
    const unguard = guardProcess((reason) => cancel.abort(reason));
    const console = await SluiceConsole.start({ ...flags, plugins: flags.plugin });
    try {
      const plan = await console.engine.plan({ text: args.chain, steps: parseChain(args.chain) });
      process.exitCode = await console.report(plan, await console.engine.execute(plan, cancel.signal), cancel.signal);
    } finally {
      await console.engine.close();
      unguard();
    }
  }
}
