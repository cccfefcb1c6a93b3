#!/usr/bin/env node
import { userInfo } from 'node:os';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { explainFileError } from '../files/file-errors.js';
import { ROOT } from '../registry/installation.js';
import { NO_HOME } from '../registry/packages/store.js';
import { flushPrinted } from './terminal/print.js';
import { printError } from './terminal/report-error.js';

const argv = process.argv.slice(2);
const debug = argv.includes('--debug');
process.setSourceMapsEnabled(debug);
const { exit } = process;

function onOutputError(error: NodeJS.ErrnoException): never {
  // A reader that has seen enough, such as `head`, is no failure.
  if (error.code === 'EPIPE') return exit(0);
  return exit(printError(explainFileError({ name: 'standard output', path: '' }, error), debug));
}
// Ahead of oclif's listener, which would throw.
process.stdout.prependListener('error', onOutputError);
// Nobody is left to read the warnings, which is no reason to lose the results.
process.stderr.on('error', () => {});
supplyUserFacts();
// Only now, because it asks for the home folder as it loads.
const { run, settings } = await import('@oclif/core');
settings.enableAutoTranspile = false;

try {
  await run(argv[0] === 'help' ? await helpOn(argv.slice(1)) : argv, fileURLToPath(ROOT));
} catch (error) {
  const unknown = /^command (\S+) not found/i.exec((error as Error).message)?.[1];
  process.exitCode = printError(unknown ? await unknownCommand(unknown.split(':')[0]) : error, debug);
}
// A timer that a plugin left behind must not keep the command alive.
const unwritten = await flushPrinted();
if (unwritten) onOutputError(unwritten);
process.stderr.write('', () => exit());

/** oclif asks the system for these, which fails under a user id that has no account, as is usual in containers. */
function supplyUserFacts(): void {
  try {
    userInfo();
  } catch {
    process.env.SHELL ??= '/bin/sh';
    process.env.HOME ??= NO_HOME;
  }
}

/** `help` takes a command or a step. */
async function helpOn(words: string[]): Promise<string[]> {
  const { commands } = await import('./commands.js');
  const isCommand = words.length === 0 || Object.keys(commands).some((id) => id.split(':')[0] === words[0]);
  return isCommand || words[0].startsWith('-') ? [...words, '--help'] : ['describe', ...words];
}

async function unknownCommand(name: string): Promise<UsageError> {
  const { commands } = await import('./commands.js');
  const known = Object.entries(commands).flatMap(([id, { hidden }]) => (hidden ? [] : id.replace(':', ' ')));
  const words = argv.slice(0, known.some((id) => id.startsWith(`${name} `)) ? 2 : 1).join(' ');
  return new UsageError(
    `There is no command "${words}".${didYouMean(words, known)}\nTo run steps: sluice run "read orders.xes | log-summary". "sluice --help" lists the commands.`,
  );
}
