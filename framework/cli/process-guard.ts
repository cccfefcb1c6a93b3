import { Console } from 'node:console';
import { SluiceError } from '../../sdk/plugin/errors.js';

/**
 * Keeps an inline plugin's accidents from passing for success or spoiling standard output: an exit, an error outside
 * its promise, a promise that never settles, a `console.log`. Call the result to undo it.
 */
export function guardProcess(abort: (reason: Error) => void): () => void {
  const { exit } = process;
  const { write } = process.stdout;
  const realConsole = globalThis.console;
  const stalled = (): void => abort(new SluiceError('It waits for something that can never happen.'));
  process.exit = (code) => {
    throw new SluiceError(`It called process.exit(${code ?? ''}).`);
  };
  globalThis.console = new Console(process.stderr);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.on('beforeExit', stalled).on('uncaughtException', abort);
  return () => {
    process.exit = exit;
    globalThis.console = realConsole;
    process.stdout.write = write;
    process.off('beforeExit', stalled).off('uncaughtException', abort);
  };
}
