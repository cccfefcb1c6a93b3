import { Args, Command, Flags, type Interfaces } from '@oclif/core';
import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import type { Registry } from '../registry/registry.js';
import { discover } from '../runtime/discover.js';
import { print } from './terminal/print.js';
import { printError, printMessage } from './terminal/report-error.js';

export const pluginFlag = Flags.string({
  description:
    'Add the plugins of a .ts, .js or .py file, a workflow or program file or a built package. Can be repeated.',
  helpValue: 'FILE',
  multiple: true,
  multipleNonGreedy: true,
});

export const jsonFlag = Flags.boolean({ description: 'Print one JSON value.' });

export const setFlag = Flags.string({
  description: "Set a workflow's variable, or name the file for one of its inputs. Can be repeated.",
  helpValue: 'NAME=VALUE',
  multiple: true,
  multipleNonGreedy: true,
});

export const chainArg = Args.string({
  description: 'Steps joined by |, in quotes; or a .yaml or .json workflow file.',
  required: true,
  ignoreStdin: true,
});

/** The flags of the commands that run steps. */
export const runFlags = {
  json: jsonFlag,
  plugin: pluginFlag,
  timeout: Flags.custom<number>({ parse: async (text) => Number(text) })({
    description: 'Fail a step that takes longer.',
    helpValue: 'SECONDS',
  }),
  memory: Flags.integer({ description: 'Fail a step that uses more memory.', helpValue: 'MB' }),
  jobs: Flags.integer({
    description: 'How many steps may run at once. The default is the number of cores.',
    helpValue: 'N',
  }),
  cache: Flags.string({ description: 'Keep results in this folder, and reuse them.', helpValue: 'DIR' }),
  queue: Flags.string({
    description: 'Send parallel steps to the workers of this Redis server; by default, SLUICE_QUEUE.',
    helpValue: 'URL',
  }),
  timings: Flags.boolean({ description: 'Add the seconds that each step took.' }),
  assert: Flags.boolean({ description: 'Exit with 3 if a verdict is not "holds".' }),
};

/** The base of every command: errors without a stack trace, and the exit statuses of the manual. */
export abstract class SluiceCommand extends Command {
  static override baseFlags = { debug: Flags.boolean({ description: 'Show the stack trace of an error.' }) };

  protected get debugging(): boolean {
    return this.argv.includes('--debug');
  }

  protected async registry(plugins?: string[]): Promise<Registry> {
    const { registry } = await discover({ plugins });
    for (const text of registry.problems) printMessage({ level: 'warning', text });
    return registry;
  }

  protected print(text: string): void {
    print(text);
  }

  protected override async catch(error: Interfaces.CommandError): Promise<void> {
    process.exitCode = printError(
      'parse' in error || 'oclif' in error ? this.usageError(error) : error,
      this.debugging,
    );
  }

  private usageError(error: Error & { flags?: string[]; args?: unknown[] }): UsageError {
    const known = Object.keys({ ...this.ctor.flags, debug: true }).map((name) => `--${name}`);
    const suggestion = typeof error.flags?.[0] === 'string' ? didYouMean(error.flags[0].split('=')[0], known) : '';
    const quoting =
      error.message.startsWith('Unexpected argument') && this.ctor.args.chain
        ? '\nPut the whole chain in quotes. In cmd.exe they must be double quotes.'
        : '';
    const problem = error.message.replace(/\s*See more help with --help/, '').trim();
    const help = `sluice ${this.id?.replace(':', ' ')} --help`;
    return new UsageError(`${problem}${suggestion && `.${suggestion}`}${quoting}\n"${help}" shows how to use it.`);
  }
}
