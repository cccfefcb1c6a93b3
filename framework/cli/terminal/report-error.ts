import { isSluiceError, messageOf } from '../../../sdk/plugin/errors.js';
import type { Message } from '../../../sdk/plugin/hooks.js';
import { readableStack } from '../../registry/fault-place.js';
import { harmless, painter } from './text.js';

export function printMessage({ level, text }: Message): void {
  process.stderr.write(
    `${painter(process.stderr)(level === 'warning' ? 'warning' : 'muted', `${level}:`)} ${harmless(text)}\n`,
  );
}

/** Prints an error, with its stack only if asked, and returns the exit status that it stands for. */
export function printError(error: unknown, debug: boolean): number {
  process.stderr.write(`${painter(process.stderr)('bad', 'error:')} ${shown(messageOf(error))}\n`);
  let root = error;
  while ((root as Error | undefined)?.cause) root = (root as Error).cause;
  if (debug) process.stderr.write(`${shown(readableStack(String((root as Error | undefined)?.stack ?? root)))}\n`);
  else if (!isSluiceError(root)) process.stderr.write('Add --debug to see where it happened.\n');
  return isSluiceError(error) ? error.exitCode : 1;
}

/** A mistyped command is echoed, and may hold a password. */
function shown(text: string): string {
  return harmless(text).replace(/([a-z]:\/\/)\S*@/gi, '$1…@');
}
