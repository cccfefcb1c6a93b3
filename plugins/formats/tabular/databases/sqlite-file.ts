// Opens a copy of a database, so that the user's file is never locked, recovered or otherwise written to.
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { type Context, InputError, type InputFile, SluiceError } from 'sluice-pm/sdk';

/** The header's bytes for the journal mode. The library cannot open a file in which they ask for a write-ahead log. */
const JOURNAL_MODE_AT = 18;

/** Gives `read` a read-only copy of an SQLite file. What SQLite throws meanwhile is reported as damage to the file. */
export async function withSqlite<T>(
  file: InputFile,
  context: Context,
  read: (database: Database) => T | Promise<T>,
): Promise<T> {
  const journal = await context.open(`${file.path}-wal`);
  if (journal && (await journal.seekable()).size > 0)
    throw new InputError(
      { file: file.name },
      'some of its changes are still in the -wal file beside it.',
      'Close the program that has it open.',
    );
  const path = join(context.scratch(), 'read.sqlite');
  const copy = openSync(path, 'w');
  try {
    for await (const chunk of file.chunks())
      for (let done = 0; done < chunk.length; ) done += writeSync(copy, chunk, done);
    writeSync(copy, Uint8Array.of(1, 1), 0, 2, JOURNAL_MODE_AT);
  } finally {
    closeSync(copy);
  }
  const database = new (await import('node-sqlite3-wasm')).default.Database(path, { readOnly: true });
  try {
    // Otherwise each query makes and removes a lock folder.
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    return await read(database);
  } catch (error) {
    if (error instanceof SluiceError || (error as Error).name !== 'SQLite3Error') throw error;
    throw new InputError(
      { file: file.name },
      `the database is damaged or cut short (${(error as Error).message}).`,
      'Export or download it again.',
    );
  } finally {
    database.close();
  }
}
