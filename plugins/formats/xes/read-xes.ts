import { WatchedZone, withZone } from 'sluice-pm/plugins/local-time';
import type { EventLog, ExtensionDefinition, InputFile } from 'sluice-pm/sdk';
import { Issues } from './issues.js';
import { LogReader } from './log-reader.js';
import { Scanner } from './scanner/scanner.js';
import { utf8Chunks } from './scanner/utf8.js';

export interface ReadOptions {
  readonly timezone?: string;
  readonly encoding?: string;
  /** Hears of local times that are in doubt, which break no rule of the standard. */
  readonly warn?: (message: string) => void;
  /** Finds the definitions of the log's own extensions. */
  readonly define?: (log: EventLog) => Promise<readonly ExtensionDefinition[]>;
}

/** Reads IEEE 1849 XES. Only malformed XML and a passed limit throw; the caller decides what the issues mean. */
export async function readXes(file: InputFile, options: ReadOptions = {}): Promise<{ log: EventLog; issues: Issues }> {
  const issues = new Issues();
  const watched = new WatchedZone(options.timezone);
  const reader = new LogReader(file.name, issues, watched.zone);
  const scanner = new Scanner(file.name, reader);
  for await (const chunk of utf8Chunks(file, options.encoding)) scanner.write(chunk);
  scanner.end();
  for (const warning of watched.warnings()) options.warn?.(`${file.name}: ${warning}`);
  const log = withZone(reader.builder.finish(reader.header.finish()), options.timezone);
  reader.header.checkUses((await options.define?.(log)) ?? []);
  return { log, issues };
}
