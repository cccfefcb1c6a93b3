import { Command, Flags, type Interfaces } from '@oclif/core';
import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { discover } from '../registry/discover.js';
import type { Registry } from '../registry/registry.js';
import { printError, printMessage } from './terminal/report-error.js';

export const pluginFlag = Flags.string({
  description: 'Add the plugins of a .ts or .js file, or a workflow file that has an id. Can be repeated.',
  helpValue: 'FILE',
  multiple: true,
  multipleNonGreedy: true,
});

export const jsonFlag = Flags.boolean({ description: 'Print one JSON value.' });

/** The base of every command: errors without a stack trace, and the exit statuses of the manual. */
export abstract class SluiceCommand extends Command {
  static override baseFlags = { debug: Flags.boolean({ description: 'Show the stack trace of an error.' }) };

  protected get debugging(): boolean {
    return this.argv.includes('--debug');
  }

  protected async registry(plugins?: string[]): Promise<Registry> {
    const registry = await discover({ plugins });
    for (const text of registry.problems) printMessage({ level: 'warning', text });
    return registry;
  }

  protected print(text: string): void {
    process.stdout.write(`${text}\n`);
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
      error.message.startsWith('Unexpected argument') && this.ctor.args.chain ? '\nPut the whole chain in quotes.' : '';
    const problem = error.message.replace(/\s*See more help with --help/, '').trim();
    const help = `sluice ${this.id?.replace(':', ' ')} --help`;
    return new UsageError(`${problem}${suggestion && `.${suggestion}`}${quoting}\n"${help}" shows how to use it.`);
  }
}
