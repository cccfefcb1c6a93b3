import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sha256, sha256Of } from '../../objects/digest.js';
import { DIST } from '../../registry/installation.js';
import type { Entry, Origin, Registry } from '../../registry/registry.js';

/** Tells one version of a plugin's code from another, by content. */
export class CodeHashes {
  private readonly byOrigin = new Map<Origin, string>();
  private readonly host = readFileSync(new URL('stamp.txt', DIST), 'utf8');
  private whole?: string;

  /**
   * `ignored` is a folder that may lie inside a linked package but is no part of it. A `portable` hash leaves out what
   * differs between two machines that have installed the same thing.
   */
  constructor(
    private readonly registry: Registry,
    private readonly options: { readonly ignored?: string; readonly portable?: boolean },
  ) {}

  /** All the code that a plugin runs: its own, the host's, its types' and its services'. A class from code has none. */
  of({ origin, inputs, outputs, inject }: Entry): string | undefined {
    const { registry } = this;
    const types = [...Object.values(inputs), ...Object.values(outputs)];
    const holders = types.flatMap((type) => registry.all.get(registry.types.get(type)?.plugin ?? '') ?? []);
    const services = inject?.length ? registry.ofKind('service') : [];
    return this.ofOrigins([origin, ...[...holders, ...services].map((entry) => entry.origin)]);
  }

  /** Every plugin and its defaults, for a step that calls others. */
  everything(): string | undefined {
    const entries = [...this.registry.callable(), ...this.registry.ofKind('service')];
    const code = this.ofOrigins(entries.map(({ origin }) => origin));
    this.whole ??= code && sha256(code, JSON.stringify(entries.map(({ id, params }) => [id, params])));
    return this.whole;
  }

  private ofOrigins(origins: readonly Origin[]): string | undefined {
    if (origins.some(({ kind }) => kind === 'code')) return undefined;
    const outside = [...new Set(origins)].filter(({ kind }) => kind !== 'built-in');
    for (const origin of outside) {
      if (this.byOrigin.has(origin)) continue;
      this.byOrigin.set(
        origin,
        sha256Of(
          origin.kind === 'file'
            ? [(this.options.portable && origin.digest) || origin.base]
            : this.packageContent(origin),
        ),
      );
    }
    return sha256(this.host, ...outside.map((origin) => this.byOrigin.get(origin) as string));
  }

  /** A package's own files, and npm's list of the dependencies that it installed for it. */
  private *packageContent({ base }: Origin): Generator<string | Buffer> {
    const root = resolve(fileURLToPath(base));
    yield* this.folderContent(root, '');
    if (this.options.portable) return;
    const modules = [join(root, 'node_modules'), /^.*[\\/]node_modules(?=[\\/])/.exec(root)?.[0]];
    for (const place of modules) {
      try {
        if (place) yield readFileSync(join(place, '.package-lock.json'));
      } catch {
        yield 'none';
      }
    }
  }

  private *folderContent(root: string, folder: string): Generator<string | Buffer> {
    const items = readdirSync(join(root, folder), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const item of items) {
      const name = `${folder}/${item.name}`;
      if (
        item.name.startsWith('.') ||
        item.name === 'node_modules' ||
        item.name === '__pycache__' ||
        join(root, name) === this.options.ignored
      )
        continue;
      if (item.isDirectory()) yield* this.folderContent(root, name);
      else if (item.isFile()) yield* [name, sha256(readFileSync(join(root, name)))];
    }
  }
}
