import { createHash } from 'node:crypto';
import { join } from 'node:path';
import {
  type Context,
  type ExtensionDefinition,
  InputError,
  type InputFile,
  type LogHeader,
  serviceList,
  serviceToken,
  standardExtensions,
} from 'sluice-pm/sdk';
import { DOWNLOAD_LIMITS, download } from './download.js';
import { readXesext } from './xesext.js';

/** Where to look for a definition that is neither built in nor registered. */
export interface ExtensionSearch {
  readonly folders: readonly string[];
  /** Whether to fall back on the extension's URI. */
  readonly download: boolean;
  readonly open: Context['open'];
}

/** Knows the definitions of XES extensions. */
export interface ExtensionCatalogue {
  /** The definition of an extension that a log declares, and where it came from. */
  find(
    declared: LogHeader['extensions'][number],
    search: ExtensionSearch,
  ): Promise<{ definition: ExtensionDefinition; source: string } | undefined>;
}

/** The service that finds the definitions of XES extensions. */
export const XesCatalogue = serviceToken<ExtensionCatalogue>('xes-catalogue');

const registered = serviceList<ExtensionDefinition>('xes-extension');
export const RegisteredExtensions = registered.all;

/** A package registers an extension by providing its definition under this token. Any number of packages can. */
export const XesExtension = registered.one;

/** Looks among the built-in and registered extensions, then in folders, then on the web. It parses each file once. */
export class Catalogue implements ExtensionCatalogue {
  private readonly parsed = new Map<string, ExtensionDefinition>();
  private readonly downloaded = new Map<string, ExtensionDefinition>();

  constructor(
    private readonly registered: readonly ExtensionDefinition[],
    private readonly limits = DOWNLOAD_LIMITS,
  ) {}

  async find({ prefix, uri }: LogHeader['extensions'][number], search: ExtensionSearch) {
    const standard = standardExtensions.find((known) => known.prefix === prefix);
    if (standard) return { definition: standard, source: 'built in' };
    const known =
      this.registered.find((other) => other.uri === uri) ?? this.registered.find((other) => other.prefix === prefix);
    if (known) return { definition: known, source: 'registered' };
    // Only a plain file name is taken from the log, so that it cannot point outside the folders.
    const names = [
      uri
        .replace(/[?#].*/s, '')
        .split(/[/\\]/)
        .at(-1) ?? '',
      `${prefix}.xesext`,
    ].filter((name) => /^[\p{L}\d_][\p{L}\d_. -]{0,200}\.xesext$/iu.test(name));
    for (const path of search.folders.flatMap((folder) => [...new Set(names)].map((name) => join(folder, name)))) {
      const file = await search.open(path);
      if (file) return { definition: await this.parse(file.name, await this.bytesOf(file)), source: path };
    }
    if (!search.download) return undefined;
    const definition = this.downloaded.get(uri) ?? (await this.parse(uri, await download(uri, this.limits)));
    this.downloaded.set(uri, definition);
    return { definition, source: uri };
  }

  private async bytesOf(file: InputFile): Promise<Uint8Array> {
    const bytes = await file.bytes();
    if (bytes.length <= this.limits.bytes) return bytes;
    throw new InputError(
      { file: file.name },
      `it is larger than ${this.limits.bytes} bytes, which is the limit.`,
      'Check that this is a .xesext file.',
    );
  }

  private async parse(name: string, bytes: Uint8Array): Promise<ExtensionDefinition> {
    const digest = createHash('sha256').update(bytes).digest('hex');
    const file = {
      name,
      async *chunks() {
        yield bytes;
      },
    };
    const definition = this.parsed.get(digest) ?? (await readXesext(file));
    this.parsed.set(digest, definition);
    return definition;
  }
}
