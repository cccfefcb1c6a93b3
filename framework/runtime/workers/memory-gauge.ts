import { collectGarbage } from '../reclaim.js';
import { MEGABYTE, outOfMemory } from './limits.js';
import { MEMORY_PROBE } from './protocol.js';

/** From this budget up, a step that runs alone must leave the whole process within it. */
const WHOLE_PROCESS_FROM = 512 * MEGABYTE;
/** Shares of the budget: where garbage is collected, where sooner, and where the step is stopped in good time. */
const [TIGHT, NEAR, LAST] = [0.5, 0.7, 0.96];
/** The share from which a thread is not kept for another step. */
const CROWDED = 0.6;

/** Measures a worker's heap and typed arrays from inside. The host interrupts the worker to read it. */
export class MemoryGauge {
  /** Typed arrays that earlier steps made stay on this thread's account while the host holds them. */
  private inherited = 0;
  /** What the step used after the last collection. */
  private live = 0;
  private heapWhenTidy = 0;

  constructor(
    private readonly budget: number,
    private readonly foreign: number,
  ) {
    Object.defineProperty(globalThis, MEMORY_PROBE, { value: (isAlone: boolean) => this.isOver(isAlone) });
  }

  start(): void {
    [this.inherited, this.live, this.heapWhenTidy] = [usage().outside, 0, 0];
  }

  check(): void {
    if (this.isOver(false)) throw outOfMemory(this.budget);
  }

  /** A step that waits for another makes no garbage, and so would keep what it has while the other needs the room. */
  beforeWaiting(): void {
    const { heap, rss } = usage();
    if (rss - this.foreign < this.budget * TIGHT || heap < this.heapWhenTidy + this.budget / 256) return;
    collectGarbage();
    this.heapWhenTidy = usage().heap;
  }

  /** Whether so much is in use that the next step had better get a fresh thread. */
  isCrowded(): boolean {
    const { heap, outside, rss } = usage();
    const share = this.budget >= WHOLE_PROCESS_FROM ? (rss - this.foreign) / this.budget : 0;
    // An idle thread holds some 40 MB, which a process that is filling up needs for its next step.
    return share > CROWDED || heap + outside > this.budget / 8;
  }

  private isOver(isAlone: boolean): boolean {
    const { budget } = this;
    // Garbage does not count. Typed arrays are freed in the background, which the second collection waits for.
    for (let collections = 0; ; collections++) {
      const { heap, outside, rss } = usage();
      const used = heap + Math.max(0, outside - this.inherited);
      const share = isAlone && budget >= WHOLE_PROCESS_FROM ? (rss - this.foreign) / budget : 0;
      const isOver = used > budget || share > LAST;
      if (collections > 0) this.live = used;
      if (collections === 2 || !(isOver || (share > TIGHT && used > this.live + budget / (share > NEAR ? 64 : 32))))
        return isOver;
      collectGarbage();
    }
  }
}

function usage(): { heap: number; outside: number; rss: number } {
  // `external` has WebAssembly's memory but lacks shared arrays; `arrayBuffers` is the other way round.
  const { heapUsed, external, arrayBuffers, rss } = process.memoryUsage();
  return { heap: heapUsed, outside: Math.max(external, arrayBuffers), rss };
}
