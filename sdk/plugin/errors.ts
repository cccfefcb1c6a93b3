const BRAND = Symbol.for('sluice.error');

/** A failure that is explained to the user: what is wrong, where, and what to do about it. */
export class SluiceError extends Error {
  /** The exit status of the command. */
  readonly exitCode: number = 1;

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

/** The request itself is wrong: its syntax, a name or a parameter. */
export class UsageError extends SluiceError {
  override readonly exitCode: number = 2;
}

/** A place in a file. Lines and columns count from 1; a column of a table goes by its name. */
export interface FilePlace {
  readonly file: string;
  readonly line?: number;
  readonly column?: number | string;
}

/** A file cannot be used. The message names the place, the problem and the cure. */
export class InputError extends SluiceError {
  constructor(place: FilePlace, problem: string, cure?: string) {
    super(`${describePlace(place)}: ${problem}${cure ? `\n${cure}` : ''}`);
  }
}

/** A place as messages give it: `orders.csv, line 5, column "Date"`. */
export function describePlace({ file, line, column }: FilePlace): string {
  const parts = [file];
  if (line !== undefined) parts.push(`line ${line}`);
  if (column !== undefined) parts.push(`column ${JSON.stringify(column)}`);
  return parts.join(', ');
}

export function isSluiceError(error: unknown): error is SluiceError {
  return typeof error === 'object' && error !== null && BRAND in error;
}

export function messageOf(error: unknown): string {
  const message = (error as Partial<Error> | null | undefined)?.message;
  return typeof message === 'string' && message ? message : String(error);
}
