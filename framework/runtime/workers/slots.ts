/** Lets a fixed number of holders work at once; the others wait their turn. */
export class Slots {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async take(): Promise<void> {
    if (this.free-- <= 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  /** For a holder that gave its slot up and cannot be made to wait. The next slot that comes free makes up for it. */
  takeBack(): void {
    this.free--;
  }

  give(): void {
    this.free++;
    if (this.free + this.waiting.length > 0) this.waiting.shift()?.();
  }
}
