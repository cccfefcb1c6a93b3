import { isSluiceError, SluiceError } from '../../../sdk/plugin/errors.js';
import { typeOf } from '../../../sdk/plugin/object-type.js';
import { didYouMean } from '../../../sdk/plugin/suggest.js';
import type { Table } from '../../../sdk/plugin/table.js';
import type { Schema } from '../../registry/declaration.js';
import { MissingParameter } from '../../registry/params.js';
import { FILE_STEPS } from '../../registry/registry.js';
import { allowedValues, expectation } from '../../registry/schema-text.js';
import { reclaimDisk } from '../../runtime/reclaim.js';
import { Workspace } from '../../session/workspace.js';
import { parseChain, type StepSyntax } from '../../workflow/chain.js';
import { hidePasswords } from '../../workflow/passwords.js';
import type { Plan } from '../../workflow/plan.js';
import { isPlain, splitWords, textOf } from '../../workflow/words.js';
import { type ConsoleOptions, SluiceConsole } from '../console.js';
import { printError } from '../terminal/report-error.js';
import { oneLine, painter } from '../terminal/text.js';
import { complete } from './complete.js';
import { askGuided } from './guide.js';
import { LineReader } from './line-reader.js';
import { guardOf, nameOf, SHELL_COMMANDS, type ShellState } from './shell-commands.js';

/** Runs the shell until its input ends. A script's exit status is that of its first failed line. */
export async function runShell(options: ConsoleOptions): Promise<number> {
  const console = await SluiceConsole.start(options);
  const reader = new LineReader();
  try {
    return await new Shell(console, reader, options.debug ?? false).run();
  } finally {
    reader.close();
    await console.engine.close();
  }
}

class Shell implements ShellState {
  workspace = new Workspace();
  isOver = false;
  private lineNumber = 0;

  constructor(
    readonly console: SluiceConsole,
    private readonly reader: LineReader,
    private readonly debug: boolean,
  ) {}

  async run(): Promise<number> {
    const { isTerminal } = this.reader;
    if (isTerminal) this.say('Type "help" for the commands. Tab completes, Ctrl-C stops a step, Ctrl-D leaves.');
    let status = 0;
    while (!this.isOver) {
      const line = await this.nextLine();
      if (line === undefined) break;
      const cancel = new AbortController();
      this.reader.onInterrupt = () =>
        cancel.abort(new SluiceError('It was stopped. The workspace is as it was before it.'));
      const result = await this.perform(line, cancel.signal).catch((error: unknown) => printError(error, this.debug));
      status ||= result;
      await reclaimDisk();
    }
    if (isTerminal && !this.isOver) process.stderr.write('\n');
    return isTerminal ? 0 : status;
  }

  /** A line that ends in | or a backslash goes on in the next. */
  private async nextLine(): Promise<string | undefined> {
    const { registry, cwd } = this.console.engine;
    this.reader.completer = (line) => complete(line, { registry, cwd, objects: this.workspace.scope().slots });
    const lines: string[] = [];
    this.reader.onInterrupt = () => lines.splice(0);
    do {
      const line = hidePasswords(registry, await this.reader.next(lines.length > 0 ? '      … ' : 'sluice> '));
      if (line === undefined) return lines.length > 0 ? lines.join('\n') : undefined;
      this.lineNumber++;
      lines.push(line.replace(/^\uFEFF/, ''));
      if (line.trim()) this.reader.remember(line);
    } while (/^[^#]*(\|\s*|\\)$/.test(lines[lines.length - 1]));
    return lines.join('\n');
  }

  private async perform(line: string, signal: AbortSignal): Promise<number> {
    const words = this.located(() => splitWords(line));
    if (words.length === 0) return 0;
    const [first, ...rest] = words.map(({ letters }) => textOf(letters));
    if (!Object.hasOwn(SHELL_COMMANDS, first) || words.some((word) => isPlain(word, '|')))
      return this.runChain(line, signal);
    try {
      await SHELL_COMMANDS[first].run(this, rest, signal);
      return 0;
    } catch (error) {
      throw this.locate(error);
    }
  }

  private async runChain(text: string, signal: AbortSignal): Promise<number> {
    const written = this.located(() => parseChain(text));
    const steps = written.map((step) => {
      const places = [!this.reader.isTerminal && `line ${this.lineNumber}`, written.length > 1 && step.place];
      return { ...step, place: places.filter(Boolean).join(', ') };
    });
    const plan = await this.planAsking(text, steps, signal);
    if (!plan) return 0;
    const scheduler = await this.console.engine.execute(plan, {
      signal,
      keepAll: true,
      guard: guardOf(this),
      timings: this.console.options.timings,
    });
    const made = await this.workspace.keep(this.console.engine, scheduler, steps);
    const status = await this.console.report(scheduler, signal);
    const names = made.map((item) => `${nameOf(item, made)} (${typeOf(item.value)?.typeId})`);
    if (names.length > 0) this.say(`Kept as ${names.join(', ')}.`);
    return status;
  }

  /** On a terminal, it asks for each required parameter that is missing. No answer gives no plan. */
  private async planAsking(text: string, steps: StepSyntax[], signal: AbortSignal): Promise<Plan | undefined> {
    const { engine } = this.console;
    for (;;) {
      const outcome = await engine.plan({ text, steps, scope: this.workspace.scope() }).catch((error: unknown) => {
        if (
          this.reader.isTerminal &&
          error instanceof MissingParameter &&
          steps.some((step, index) => index === error.stepIndex && !step.alternatives)
        )
          return error;
        throw this.withCommandHint(error, steps[0].id);
      });
      if (!(outcome instanceof MissingParameter)) return outcome;
      const { parameter, schema } = outcome;
      const step = steps[outcome.stepIndex];
      const values = allowedValues(schema)?.map(String) ?? [];
      this.reader.completer = (line) => [values.filter((value) => value.startsWith(line)), line];
      this.say(`${step.id} needs "${parameter}": ${expectation(schema)}. ${schema.description ?? ''}`);
      const answer =
        typeof schema.guide === 'string'
          ? await this.guided(text, steps.slice(0, steps.indexOf(step) + 1), schema, signal)
          : (await this.reader.next(`${parameter}= `))?.trim();
      if (!answer) return undefined;
      steps[steps.indexOf(step)] = { ...step, args: [...step.args, { key: parameter, choices: [{ text: answer }] }] };
    }
  }

  /** Runs a parameter's guide in place of the last step, on the same inputs, and asks along its choices. */
  private async guided(text: string, steps: StepSyntax[], schema: Schema, signal: AbortSignal): Promise<string> {
    const { engine } = this.console;
    const [step, id, many] = [steps[steps.length - 1], String(schema.guide), schema.type === 'array'];
    const args = step.args.filter(({ key = '' }) => Object.hasOwn(engine.registry.get(id).inputs, key));
    const plan = await engine.plan({
      text,
      steps: steps.with(-1, { ...step, id, args }),
      scope: this.workspace.scope(),
    });
    const [choices] = Object.values((await engine.execute(plan, { signal })).outcome());
    const values = await askGuided(choices as Table, many, this.reader, (line) => this.say(line));
    return many && values.length > 0 ? JSON.stringify(values) : (values[0] ?? '');
  }

  private withCommandHint(error: unknown, id: string): unknown {
    const isPlugin = FILE_STEPS.includes(id) || this.console.engine.registry.all.has(id);
    if (!isPlugin && isSluiceError(error)) {
      const suggestion = error.message.includes('Did you mean') ? '' : didYouMean(id, Object.keys(SHELL_COMMANDS));
      error.message = error.message.replace(
        '\n"sluice list" shows them all.',
        `${suggestion}\n"list" shows them all, and "help" the commands.`,
      );
    }
    return error;
  }

  private located<T>(parse: () => T): T {
    try {
      return parse();
    } catch (error) {
      throw this.locate(error);
    }
  }

  private locate(error: unknown): unknown {
    if (!this.reader.isTerminal && isSluiceError(error)) error.message = `line ${this.lineNumber}: ${error.message}`;
    return error;
  }

  private say(text: string): void {
    if (this.reader.isTerminal) process.stderr.write(`${painter(process.stderr)('muted', oneLine(text))}\n`);
  }
}
