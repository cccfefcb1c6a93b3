/** How long an interactive call waits for its turn, before it goes ahead beside the others. */
const PATIENCE_MS = 100;

/** Lets a fixed number of holders work at once; the others wait their turn. */
export class Slots {
  private readonly waiting = new Set<() => void>();
  private working = 0;

  constructor(private readonly size: number) {}

  /** Whether at most one holder is at work. */
  get isAlone(): boolean {
    return this.working <= 1;
  }

  /** Long steps must leave room for a click, so interactive calls may overdraw, to five times the size. */
  async take(isInteractive = false): Promise<void> {
    if (this.working < this.size) return void this.working++;
    await new Promise<void>((resolve) => {
      const start = (): void => {
        clearInterval(timer);
        this.waiting.delete(start);
        this.working++;
        resolve();
      };
      const timer = isInteractive ? setInterval(() => this.working < this.size * 5 && start(), PATIENCE_MS) : undefined;
      this.waiting.add(start);
    });
  }

  /** For a holder that gave its slot up and cannot be made to wait. The next slot that comes free makes up for it. */
  takeBack(): void {
    this.working++;
  }

  give(): void {
    const [next] = this.waiting;
    if (--this.working < this.size) next?.();
  }
}
