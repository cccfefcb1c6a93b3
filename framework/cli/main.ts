#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { run, settings } from '@oclif/core';
import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { ROOT } from '../registry/installation.js';
import { printError } from './terminal/report-error.js';

const argv = process.argv.slice(2);
const debug = argv.includes('--debug');
process.setSourceMapsEnabled(debug);
settings.enableAutoTranspile = false;
const { exit } = process;

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  exit(error.code === 'EPIPE' ? 0 : printError(error, debug)),
);

try {
  await run(argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv, fileURLToPath(ROOT));
} catch (error) {
  const unknown = /^command (\S+) not found/i.exec((error as Error).message)?.[1];
  process.exitCode = printError(unknown ? await unknownCommand(unknown.split(':')[0]) : error, debug);
}
// A timer that a plugin left behind must not keep the command alive.
process.stdout.write('', () => process.stderr.write('', () => exit()));

async function unknownCommand(name: string): Promise<UsageError> {
  const known = Object.keys((await import('./commands.js')).commands).map((id) => id.replace(':', ' '));
  const words = argv.slice(0, known.some((id) => id.startsWith(`${name} `)) ? 2 : 1).join(' ');
  return new UsageError(
    `There is no command "${words}".${didYouMean(words, known)}\nTo run steps: sluice run 'read orders.xes | log-summary'. "sluice --help" lists the commands.`,
  );
}
