import { Worker } from 'node:worker_threads';
import { messageOf, SluiceError } from '../../sdk/plugin/errors.js';
import type { FileRef } from '../files/file-errors.js';
import type { RegistryData } from '../registry/declaration.js';
import { DIST } from '../registry/installation.js';
import type { PluginSource } from '../registry/registry.js';

const MAX_LOAD_SECONDS = 10;

/** A server's plugin files. None runs on the server's thread to be declared, and a broken one affects no other. */
export class PluginFiles {
  /** By path, why a file is at an earlier version. */
  readonly problems = new Map<string, string>();
  private readonly lastWorking = new Map<string, PluginSource>();
  /** By name, so that a file which has not changed is not run again. */
  private readonly declared = new Map<string, { readonly url: string; readonly data: Promise<RegistryData> }>();

  readonly load = async (file: FileRef): Promise<PluginSource> => {
    try {
      const { loadPluginPath } = await import('../runtime/plugin-path.js');
      const source = await loadPluginPath(file, (name, url) => this.declare(name, url));
      this.lastWorking.set(file.path, source);
      this.problems.delete(file.path);
      return source;
    } catch (error) {
      const earlier = this.lastWorking.get(file.path);
      if (!earlier) throw error;
      this.problems.set(file.path, `${file.name} stays at its last working version: ${messageOf(error)}`);
      return earlier;
    }
  };

  private declare(name: string, url: string): Promise<RegistryData> {
    const known = this.declared.get(name);
    const data = known?.url === url ? known.data : declareOnThread(name, url);
    this.declared.set(name, { url, data });
    return data;
  }
}

function declareOnThread(name: string, url: string): Promise<RegistryData> {
  // Flags such as --input-type stop a worker from loading a file. Standard output is for the server's address.
  const worker = new Worker(new URL('declaring-thread.js', DIST), {
    workerData: { name, url },
    execArgv: [],
    stdout: true,
  });
  worker.stdout.pipe(process.stderr, { end: false });
  return new Promise<RegistryData>((resolve, reject) => {
    const fail = (reason: string): void => reject(new SluiceError(reason));
    const cure = 'Do its work in "run", not at the top level.';
    setTimeout(fail, MAX_LOAD_SECONDS * 1000, `It has not loaded after ${MAX_LOAD_SECONDS} seconds. ${cure}`).unref();
    worker.once('message', (answer: RegistryData | string) =>
      typeof answer === 'string' ? fail(answer) : resolve(answer),
    );
    worker.once('error', reject).once('exit', () => fail(`It ended its thread while it loaded. ${cure}`));
  }).finally(() => void worker.terminate());
}
