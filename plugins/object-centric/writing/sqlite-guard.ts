import { homedir } from 'node:os';
import { withSqlite } from 'sluice-pm/plugins/tabular';
import { type Context, type InputFile, type OutputFile, UsageError } from 'sluice-pm/sdk';
import { foreignTables } from '../reading/sqlite-file.js';

/** Refuses to replace a database that holds more than an OCEL. The host knows only that a log may replace its own file. */
export async function guardDatabase({ name }: OutputFile, context: Context): Promise<void> {
  const target = await context.open(name.replace(/^~(?=[/\\])/, () => homedir()));
  if (!target || !(await isSqlite(target))) return;
  const loss = await withSqlite(target, { ...context, note() {} }, (database, hasJournal) => {
    const tables = foreignTables(database);
    if (tables.length > 0) return `its other tables would be lost: ${tables.slice(0, 10).join(', ')}`;
    // SQLite would apply the old journal to the new file.
    return hasJournal ? 'the journal beside it would damage the new file' : undefined;
  });
  if (loss) throw new UsageError(`That would replace ${name}, and ${loss}.\nWrite to another file.`);
}

async function isSqlite(file: InputFile): Promise<boolean> {
  for await (const chunk of file.chunks()) return Buffer.from(chunk.subarray(0, 15)).toString() === 'SQLite format 3';
  return false;
}
