import { Flags } from '@oclif/core';
import { UsageError } from '../../../sdk/plugin/errors.js';
import { runFlags, SluiceCommand } from '../sluice-command.js';
import { printMessage } from '../terminal/report-error.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export class Worker extends SluiceCommand {
  static override summary = 'Serve steps from a queue, with the plugins that are installed here.';
  static override description = 'On Ctrl-C or SIGTERM it finishes its steps and ends. A second signal ends it at once.';
  static override examples = ['sluice worker --queue redis://127.0.0.1:6379 --jobs 4'];
  static override flags = {
    queue: Flags.string({ description: 'The Redis server; by default, SLUICE_QUEUE.', helpValue: 'URL' }),
    ...{ plugin: runFlags.plugin, jobs: runFlags.jobs, timeout: runFlags.timeout, memory: runFlags.memory },
    lease: Flags.integer({
      description: 'The silence after which a worker counts as dead, and its steps go to others.',
      ...{ helpValue: 'SECONDS', default: 20, min: 1 },
    }),
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Worker);
    const url = flags.queue ?? process.env.SLUICE_QUEUE;
    if (!url) throw new UsageError('Name the queue: --queue redis://HOST:PORT, or set SLUICE_QUEUE.');
    const { startWorker } = await import('../../runtime/queue/queue-worker.js');
    const worker = await startWorker(url, { ...flags, plugins: flags.plugin, onMessage: printMessage });
    await new Promise<void>((resolve) => {
      const stop = (): void => {
        for (const signal of STOP_SIGNALS) process.off(signal, stop);
        resolve();
      };
      for (const signal of STOP_SIGNALS) process.on(signal, stop);
    });
    printMessage({ level: 'note', text: 'Ending, once the running steps are done.' });
    await worker.close();
  }
}
