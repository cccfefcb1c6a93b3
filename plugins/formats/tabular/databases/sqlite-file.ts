// Opens a copy of a database, so that the user's file is never locked, recovered or otherwise written to.
import { closeSync, lstatSync, openSync, realpathSync, rmSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { type Context, InputError, type InputFile, SluiceError } from 'sluice-pm/sdk';
import { rollBack } from './sqlite-journal.js';

/** The header's bytes for the journal mode. Read-only, the library cannot open a file that asks for a write-ahead log. */
const JOURNAL_MODE_AT = 18;
const MAX_ATTEMPTS = 5;

/**
 * Gives `read` a copy of an SQLite file as of its last commit, and tells it whether a journal beside the file had a
 * part in that. What SQLite throws meanwhile is reported as damage to the file.
 */
export async function withSqlite<T>(
  file: InputFile,
  context: Context,
  read: (database: Database, hasJournal: boolean) => T | Promise<T>,
): Promise<T> {
  const path = join(context.scratch(), 'read.sqlite');
  const journal = await copyAtRest(file, path, context);
  if (journal === 'rollback')
    context.note(`${file.name}: its -journal holds changes that were never committed, and they are left out.`);
  const database = new (await import('node-sqlite3-wasm')).default.Database(path, { readOnly: journal !== 'wal' });
  try {
    // Otherwise each query makes and removes a lock folder, and a write-ahead log cannot be read at all.
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    return await read(database, journal !== undefined);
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

type Journal = 'rollback' | 'wal' | undefined;

/** A copy during which another program wrote could hold half a transaction, so it is made again. */
async function copyAtRest(file: InputFile, path: string, context: Context): Promise<Journal> {
  // The journals lie beside the file itself, and not beside a link to it.
  const original = lstatSync(file.path).isSymbolicLink() ? realpathSync(file.path) : file.path;
  const state = (): string =>
    ['', '-journal', '-wal']
      .map((suffix) => statSync(original + suffix, { throwIfNoEntry: false }))
      .map((stats) => `${stats?.size} ${stats?.mtimeMs}`)
      .join();
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const before = state();
    try {
      const journal = await copyWithJournal(file, original, path, context);
      if (state() === before) return journal;
    } catch (error) {
      if (state() === before) throw error;
    }
  }
  throw new InputError(
    { file: file.name },
    'another program keeps writing to it.',
    'Close that program, or read a copy that the .backup command of sqlite3 has made.',
  );
}

async function copyWithJournal(file: InputFile, original: string, path: string, context: Context): Promise<Journal> {
  const log = await context.open(`${original}-wal`);
  const hasLog = log !== undefined && (await log.seekable()).size > 0;
  rmSync(`${path}-wal`, { force: true });
  if (hasLog) closeSync(await copy(log, `${path}-wal`));
  const descriptor = await copy(file, path);
  try {
    const journal = await context.open(`${original}-journal`);
    const wasUndone = journal !== undefined && (await rollBack(descriptor, journal));
    if (hasLog) return 'wal';
    writeSync(descriptor, Uint8Array.of(1, 1), 0, 2, JOURNAL_MODE_AT);
    return wasUndone ? 'rollback' : undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** Gives the copy's descriptor, still open. */
async function copy(file: InputFile, path: string): Promise<number> {
  const descriptor = openSync(path, 'w');
  try {
    for await (const chunk of file.chunks())
      for (let done = 0; done < chunk.length; ) done += writeSync(descriptor, chunk, done);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
