// Bound now, because a plugin's own writes are sent to standard error while it runs.
const write = process.stdout.write.bind(process.stdout);

/** Prints a line of results. */
export function print(text: string): void {
  write(`${text}\n`);
}
