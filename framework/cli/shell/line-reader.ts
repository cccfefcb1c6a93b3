import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Completer, createInterface, type Interface } from 'node:readline';
import { sluiceHome } from '../../registry/packages/store.js';

const HISTORY_LINES = 1000;

/** The shell's input: a terminal with history and completion, or a script. Lines typed ahead wait their turn. */
export class LineReader {
  readonly isTerminal = Boolean(process.stdin.isTTY && process.stderr.isTTY);
  /** Called on Ctrl-C while a line runs. */
  onInterrupt?: () => void;
  /** What Tab offers. */
  completer: Completer = (line) => [[], line];
  private readonly readline: Interface;
  private readonly ahead: string[] = [];
  private readonly historyFile = join(sluiceHome(), 'history');
  private waiting?: (line: string | undefined) => void;
  private isClosed = false;

  constructor() {
    this.readline = createInterface({
      input: process.stdin,
      // Standard output is for results, and may be a file.
      output: this.isTerminal ? process.stderr : undefined,
      terminal: this.isTerminal,
      completer: (line: string) => this.completer(line),
      history: this.isTerminal ? this.savedHistory() : [],
      historySize: HISTORY_LINES,
      crlfDelay: Number.POSITIVE_INFINITY,
    });
    this.readline.on('line', (line) => (this.waiting ? this.answer(line) : this.ahead.push(line)));
    this.readline.on('SIGINT', () => this.interrupt());
    this.readline.on('close', () => {
      this.isClosed = true;
      this.answer(undefined);
    });
  }

  /** The next line, or `undefined` at the end. Ctrl-C gives an empty one. */
  async next(prompt: string): Promise<string | undefined> {
    if (this.ahead.length > 0 || this.isClosed) return this.ahead.shift();
    this.readline.setPrompt(prompt);
    if (this.isTerminal) this.readline.prompt(this.readline.line !== '');
    return new Promise((resolve) => (this.waiting = resolve));
  }

  remember(line: string): void {
    if (!this.isTerminal) return;
    try {
      mkdirSync(sluiceHome(), { recursive: true });
      appendFileSync(this.historyFile, `${line}\n`, { mode: 0o600 });
    } catch {
      // A read-only home only costs the history.
    }
  }

  close(): void {
    this.readline.close();
  }

  private answer(line: string | undefined): void {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.(line);
  }

  private interrupt(): void {
    this.ahead.length = 0;
    if (this.waiting) {
      this.readline.write(null, { ctrl: true, name: 'e' });
      this.readline.write(null, { ctrl: true, name: 'u' });
      process.stderr.write('^C\n');
      this.answer('');
    }
    this.onInterrupt?.();
  }

  private savedHistory(): string[] {
    try {
      return readFileSync(this.historyFile, 'utf8').split('\n').filter(Boolean).slice(-HISTORY_LINES).reverse();
    } catch {
      return [];
    }
  }
}
