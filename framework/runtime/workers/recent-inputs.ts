import type { Copies } from '../../objects/wire.js';

const [MAX_CALLS, IDLE_MS] = [6, 120_000];

/**
 * The inputs of a worker's last few interactive calls. An object remembers what was worked out from it, as a log does its
 * variants, and a slider's next move would lose that with a new copy.
 */
export class RecentInputs implements Copies {
  private calls: Map<number, object>[] = [];
  private timer?: NodeJS.Timeout;

  beginCall(): this {
    this.calls = [new Map(), ...this.calls].slice(0, MAX_CALLS);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.clear(), IDLE_MS).unref();
    return this;
  }

  copyOf(serial: number, make: () => object): object {
    const copy = this.calls.find((call) => call.has(serial))?.get(serial) ?? make();
    this.calls[0]?.set(serial, copy);
    return copy;
  }

  clear(): void {
    this.calls = [];
  }
}
