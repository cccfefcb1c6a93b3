import cliProgress from 'cli-progress';
import type { Hooks, StepInfo } from '../../../sdk/plugin/hooks.js';
import { oneLine } from './text.js';

const QUIET_MS = 300;
const REDRAW_MS = 100;
const BAR = { barsize: 24, barCompleteString: '█'.repeat(24), barIncompleteString: '░'.repeat(24), barGlue: '' };

/**
 * One line that shows the running steps. It is drawn from the hooks themselves, since no timer fires during a busy
 * inline step, and it changes no terminal mode, since the process may be killed at any moment.
 */
export class ProgressLine {
  private readonly running = new Map<StepInfo, { since: number; share?: number }>();
  private drawnAt = 0;
  private visible = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  attach(hooks: Hooks): void {
    if (!this.stream.isTTY || process.env.TERM === 'dumb') return;
    setInterval(() => this.draw(), REDRAW_MS * 2).unref();
    hooks.beforeStep.tap('progress', (step) => {
      if (!step.parent) this.running.set(step, { since: performance.now() });
    });
    hooks.progress.tap('progress', (step, share) => {
      const state = this.running.get(step);
      if (state) state.share = share;
      this.draw();
    });
    hooks.afterStep.tap('progress', (step) => {
      if (this.running.delete(step)) this.clear();
    });
  }

  /** Call it before anything else is printed. */
  clear(): void {
    if (this.visible) this.stream.write('\r\x1b[K');
    this.visible = false;
  }

  private draw(): void {
    const now = performance.now();
    const [step, state] = this.running.entries().next().value ?? [];
    if (!step || !state || now - state.since < QUIET_MS || now - this.drawnAt < REDRAW_MS) return;
    const bar =
      state.share === undefined
        ? ''
        : `${cliProgress.Format.BarFormat(state.share, BAR)} ${Math.floor(state.share * 100)}% `;
    const others = this.running.size > 1 ? ` and ${this.running.size - 1} more` : '';
    const line = `${bar}${oneLine(step.label)}${others}, ${Math.floor((now - state.since) / 1000)} s`;
    this.stream.write(`\r${line.slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
    [this.drawnAt, this.visible] = [now, true];
  }
}
