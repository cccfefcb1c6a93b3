// Bound now, because a plugin's own writes are sent to standard error while it runs.
const write = process.stdout.write.bind(process.stdout);

let failure: Error | undefined;

/** Prints a line of results. */
export function print(text: string): void {
  write(`${text}\n`, (error) => {
    failure ??= error ?? undefined;
  });
}

/** Waits until all that was printed has left, and gives the error if some of it could not. */
export function flushPrinted(): Promise<Error | undefined> {
  return new Promise((resolve) => write('', () => resolve(failure)));
}

/** Writes bytes as they are. A failure goes to the stream's listener. */
export function standardOutput(piece: Uint8Array): Promise<void> {
  return new Promise((resolve) => write(piece, () => resolve()));
}
