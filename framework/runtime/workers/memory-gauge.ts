import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { outOfMemory } from './limits.js';
import { MEMORY_PROBE } from './protocol.js';

/** Measures a worker's heap and typed arrays from inside. The host interrupts the worker to read it. */
export class MemoryGauge {
  /** Typed arrays that earlier steps made stay on this thread's account while the host holds them. */
  private inherited = 0;
  private readonly collect: () => void;

  constructor(private readonly budget: number) {
    setFlagsFromString('--expose-gc');
    this.collect = runInNewContext('gc');
    Object.defineProperty(globalThis, MEMORY_PROBE, { value: () => this.isOver() });
  }

  start(): void {
    this.inherited = usage().outside;
  }

  check(): void {
    if (this.isOver()) throw outOfMemory(this.budget);
  }

  /** Whether so much is in use that the next step had better get a fresh thread. */
  isCrowded(): boolean {
    const { heap, outside } = usage();
    return heap + outside > this.budget / 4;
  }

  private isOver(): boolean {
    // Garbage does not count. Typed arrays are freed in the background, which the second collection waits for.
    for (let collections = 0; ; collections++) {
      const { heap, outside } = usage();
      if (heap + Math.max(0, outside - this.inherited) <= this.budget) return false;
      if (collections === 2) return true;
      this.collect();
    }
  }
}

function usage(): { heap: number; outside: number } {
  // `external` has WebAssembly's memory but lacks shared arrays; `arrayBuffers` is the other way round.
  const { heapUsed, external, arrayBuffers } = process.memoryUsage();
  return { heap: heapUsed, outside: Math.max(external, arrayBuffers) };
}
