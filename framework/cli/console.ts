import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { hasType } from '../../sdk/plugin/object-type.js';
import { Table } from '../../sdk/plugin/table.js';
import { Verdict } from '../../sdk/plugin/verdict.js';
import { WrittenFile } from '../../sdk/plugin/written-file.js';
import { Display } from '../../sdk/view/display.js';
import { formatValue } from '../../sdk/view/format.js';
import { toJson } from '../files/json.js';
import { Engine, type HostOptions } from '../runtime/engine.js';
import type { Scheduler } from '../runtime/scheduler.js';
import { sweepTable } from '../runtime/sweep-table.js';
import { print } from './terminal/print.js';
import type { ProgressLine } from './terminal/progress.js';
import { printError, printMessage } from './terminal/report-error.js';
import { counted, oneLine, painter, terminalWidth } from './terminal/text.js';

export interface ConsoleOptions extends HostOptions {
  readonly json?: boolean;
  readonly debug?: boolean;
  /** Makes a verdict that is not `holds` exit with 3. */
  readonly assert?: boolean;
  readonly timings?: boolean;
}

const SHOWN_ROWS = 20;

/** An engine at a terminal: it shows progress, prints results, and turns a run into an exit status. */
export class SluiceConsole {
  private readonly unmet: string[] = [];
  private cached = 0;

  private constructor(
    readonly engine: Engine,
    readonly options: ConsoleOptions,
  ) {
    engine.hooks.afterStep.tap('cached', (_, { supplied }) => {
      if (supplied && engine.options.cache) this.cached++;
    });
    engine.hooks.afterStep.tap('assert', ({ parent, label }, { outputs = {} }) => {
      const verdicts = Object.values(outputs).filter(
        (output) => !parent && hasType(output, Verdict.typeId),
      ) as Verdict[];
      for (const { status, reason } of verdicts)
        if (status !== 'holds') this.unmet.push(`${label}: ${status}: ${reason}`);
    });
  }

  static async start(options: ConsoleOptions): Promise<SluiceConsole> {
    const progress: ProgressLine | undefined = process.stderr.isTTY
      ? new (await import('./terminal/progress.js')).ProgressLine(process.stderr)
      : undefined;
    const onMessage: HostOptions['onMessage'] = (message) => {
      progress?.clear();
      printMessage(message);
    };
    const engine = await Engine.start({ ...options, onMessage });
    progress?.attach(engine.hooks);
    return new SluiceConsole(engine, options);
  }

  /** Prints what a run gave and what failed, and returns its exit status. */
  async report(scheduler: Scheduler, signal?: AbortSignal): Promise<number> {
    const { plan } = scheduler;
    const branches = plan.branches.map((branch) => scheduler.result(branch));
    const [{ outputs, seconds }] = branches;
    if (!plan.swept) {
      if (outputs) await this.showOutputs(seconds && this.options.json ? { seconds, ...outputs } : outputs, signal);
      const rows = Object.entries(seconds ?? {}).map(([step, taken]) => ({ step, seconds: taken }));
      if (seconds && !this.options.json)
        await this.draw([new Display('Timings', [{ kind: 'table', table: new Table(rows) }])], rows.length);
    } else if (this.options.json) {
      print(toJson(branches));
    } else {
      await this.draw(
        [new Display('Sweep', [{ kind: 'table', table: sweepTable(branches) }])],
        Number.POSITIVE_INFINITY,
      );
      const written = plan.joins
        .map((node) => ({ node, port: 'file' }))
        .filter((source) => scheduler.isAvailable(source));
      for (const source of written) await this.showOutputs({ file: scheduler.value(source) });
    }
    return this.statusOf(scheduler);
  }

  /** Prints only what failed, and returns the exit status. */
  statusOf(scheduler: Scheduler): number {
    if (this.cached > 0) printMessage({ level: 'note', text: `${counted(this.cached, 'step')} came from the cache.` });
    this.cached = 0;
    const statuses = scheduler.failures().map((failure) => printError(failure, this.options.debug ?? false));
    const unmet = this.unmet.splice(0);
    if (statuses.length > 0) return scheduler.plan.swept ? 1 : statuses[0];
    if (!this.options.assert || unmet.length === 0) return 0;
    for (const line of unmet) process.stderr.write(`assertion failed: ${oneLine(line)}\n`);
    return 3;
  }

  async showOutputs(outputs: Outputs, signal?: AbortSignal, rows = SHOWN_ROWS): Promise<void> {
    if (this.options.json) return print(toJson(outputs));
    const displays: Display[] = [];
    for (const object of Object.values(outputs)) {
      if (!hasType(object, WrittenFile.typeId)) displays.push(...(await this.engine.view(object, 'terminal', signal)));
      else
        print(`Wrote ${oneLine((object as WrittenFile).path)} (${formatValue((object as WrittenFile).bytes)} bytes).`);
    }
    if (displays.length > 0) await this.draw(displays, rows);
  }

  async draw(displays: readonly Display[], rows: number): Promise<void> {
    const { renderDisplay } = await import('./terminal/render.js');
    const screen = { width: terminalWidth(), paint: painter(process.stdout), rows };
    print(displays.map((display) => renderDisplay(display, screen)).join('\n\n'));
  }
}
