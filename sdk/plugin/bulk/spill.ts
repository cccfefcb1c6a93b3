import { totalmem } from 'node:os';
import { DiskFile, noRoom } from './disk-file.js';

// A symbol of the process, so that a package's own copy of the SDK follows the host's budget.
const CURRENT = Symbol.for('sluice.spill');
const CHECK_EVERY = 1 << 20;
const SMALLEST_SPILLED = 1 << 10;

/** Half of what the machine, or the container, has. */
export function defaultBudget(): number {
  return Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY) / 2;
}

/** Decides where one step's large arrays go: into memory while there is room, and then into a file. */
export class Spill {
  private kept = 0;
  private checked = 0;
  private isFull = false;
  private end = 0;
  /** Weak, so that the file goes with the last array in it. */
  private own?: WeakRef<DiskFile>;

  /** A worker is `given` its file, or `null` if the host could open none. */
  constructor(
    readonly budget: number,
    private readonly given?: DiskFile | null,
  ) {}

  /** That of the step that this thread began last. */
  static get current(): Spill {
    return Reflect.get(globalThis, CURRENT) ?? new Spill(defaultBudget()).begin();
  }

  get hasSpilled(): boolean {
    return this.end > 0;
  }

  begin(): Spill {
    Reflect.set(globalThis, CURRENT, this);
    return this;
  }

  /** One step may keep a sixteenth of the budget, and nothing more once the process has half of it. */
  keeps(bytes: number): boolean {
    if (bytes < SMALLEST_SPILLED) return true;
    if (!this.isFull && this.kept + bytes - this.checked > CHECK_EVERY) {
      this.checked = this.kept;
      this.isFull = this.kept + bytes > this.budget / 16 || process.memoryUsage.rss() > this.budget / 2;
    }
    if (!this.isFull) this.kept += bytes;
    return !this.isFull;
  }

  append(bytes: Uint8Array): { file: DiskFile; position: number } {
    const file = this.file();
    const position = this.end;
    file.use();
    file.write(bytes, position);
    this.end += bytes.length;
    return { file, position };
  }

  private file(): DiskFile {
    if (this.given === null) throw noRoom();
    const known = this.given ?? this.own?.deref();
    if (known) return known;
    const file = DiskFile.temporary();
    [this.own, this.end] = [new WeakRef(file), 0];
    return file;
  }
}
