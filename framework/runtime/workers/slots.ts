/** Lets a fixed number of holders work at once; the others wait their turn. */
export class Slots {
  private readonly waiting: (() => void)[] = [];

  private free: number;

  constructor(private readonly size: number) {
    this.free = size;
  }

  /** Whether at most one holder is at work. */
  get isAlone(): boolean {
    return this.size - this.free - this.waiting.length <= 1;
  }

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
