import { Flags } from '@oclif/core';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { guardProcess } from '../process-guard.js';
import { chainArg, runFlags, SluiceCommand, setFlag } from '../sluice-command.js';

export class Run extends SluiceCommand {
  static override summary = 'Run a chain or a workflow file.';
  static override examples = [
    'sluice run "read orders.xes | discover | align | write report.html"',
    'sluice run "read orders.xes | inductive-miner noise={0,0.1,0.2} | align | write sweep.csv"',
    'sluice run monthly.yaml --set month=2024-03 --cache .cache',
  ];
  static override args = { chain: chainArg };
  static override flags = {
    ...runFlags,
    set: setFlag,
    inline: Flags.boolean({ description: 'Run every step on the main thread, where a debugger can stop in it.' }),
    record: Flags.string({ description: 'Write a record that "sluice rerun" can repeat.', helpValue: 'FILE' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Run);
    const { SluiceConsole, Streams, commandScript, runScript, standardOutput } = await import('../running.js');
    const queue = flags.queue ?? process.env.SLUICE_QUEUE;
    const cancel = new AbortController();
    const { signal } = cancel;
    const unguard = guardProcess((reason) => cancel.abort(reason));
    const console = await SluiceConsole.start({ ...flags, queue, plugins: flags.plugin });
    const { engine } = console;
    // With a queue no step runs on this thread, so a handler is safe, and it can call the queue's steps off.
    if (queue)
      for (const name of ['SIGINT', 'SIGTERM'])
        process.once(name, () => cancel.abort(new SluiceError('It was stopped.')));
    const streams = new Streams(() => process.stdin, standardOutput);
    try {
      const script = await commandScript(engine.registry, args.chain, engine.cwd, flags.set);
      const scheduler = await runScript(engine, script, {
        signal,
        streams,
        record: flags.record,
        timings: flags.timings,
      });
      await streams.deliver();
      process.exitCode = streams.isWritten ? console.statusOf(scheduler) : await console.report(scheduler, signal);
    } finally {
      streams.close();
      await engine.close();
      unguard();
    }
  }
}
