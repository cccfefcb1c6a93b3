import { Worker } from 'node:worker_threads';
import type { DotRenderer } from './dot-renderer.js';

interface Order {
  readonly dot: string;
  resolve(svg: string | undefined | Promise<string | undefined>): void;
}

/** Runs Graphviz on a thread of its own. If that thread cannot start or dies, `fallback` does its work. */
export class ThreadRenderer implements DotRenderer {
  private readonly worker: Worker;
  private readonly waiting: Order[] = [];
  private hasEnded = false;

  constructor(
    script: URL,
    private readonly fallback: DotRenderer,
  ) {
    // Flags such as --input-type stop a worker from loading a file.
    this.worker = new Worker(script, { execArgv: [] })
      .on('message', (svg: string | undefined) => {
        this.waiting.shift()?.resolve(svg);
        if (this.waiting.length === 0) this.worker.unref();
      })
      .on('error', () => {})
      .on('exit', () => {
        this.hasEnded = true;
        for (const { dot, resolve } of this.waiting.splice(0)) resolve(fallback.render(dot));
      });
    // An idle thread must not keep the process alive.
    this.worker.unref();
  }

  render(dot: string): Promise<string | undefined> {
    if (this.hasEnded) return this.fallback.render(dot);
    this.worker.ref();
    this.worker.postMessage(dot);
    return new Promise((resolve) => this.waiting.push({ dot, resolve }));
  }

  /** What is still waiting, as after a cancelled report, is dropped. */
  async close(): Promise<void> {
    this.waiting.length = 0;
    await this.worker.terminate();
  }
}
