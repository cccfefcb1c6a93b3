import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename } from 'node:path';
import { SluiceError, UsageError } from '../../sdk/plugin/errors.js';
import { checkFence, type Fence } from '../files/fence.js';
import { type FileRef, fileIn } from '../files/file-errors.js';
import { Refusal } from '../files/refusal.js';
import { STANDARD_STREAM, type Streams } from '../files/streams.js';
import type { Schema } from '../registry/declaration.js';
import { resolveParams } from '../registry/params.js';
import type { Entry, Origin, Registry } from '../registry/registry.js';
import type { PlanNode, Slot, Source } from './plan.js';

/** A step names a file where none may be used: on a queue's worker. */
export class FileRefused extends SluiceError {
  constructor(readonly file: string) {
    super(`${file}: a worker of a queue uses no files.`);
  }
}

/** Which files a plan's steps can name. */
export interface FileAccess {
  /** Where their names start from. */
  readonly cwd: string;
  readonly fence?: Fence;
  /** What `-` stands for. */
  readonly streams?: Streams;
}

/** Makes a plan's nodes. Equal calls on equal inputs become one node, which is how branches share work. */
export class NodeFactory {
  readonly nodes: PlanNode[] = [];
  private readonly byKey = new Map<string, PlanNode>();
  private readonly identities = new Map<unknown, number>();

  constructor(
    readonly registry: Registry,
    /** Without it, no step may name a file. */
    private readonly access: FileAccess | undefined,
    /** The package of the plugin whose call this is. */
    readonly caller?: Origin,
  ) {}

  async fileRef(name: string, use: 'read' | 'write', entry?: string): Promise<FileRef> {
    if (!this.access) throw new FileRefused(name);
    const { cwd, fence, streams } = this.access;
    if (name === STANDARD_STREAM) {
      if (!streams) throw new UsageError(`Only "sluice run" and a program can ${use} a stream. Name a file.`);
      return { ...(use === 'read' ? await streams.input() : streams.output()), ...(entry && { entry }) };
    }
    const file = { ...fileIn(cwd, name), ...(entry && { entry }) };
    if (fence) checkFence(fence, file);
    return file;
  }

  /** The files that a name with `*` in its last part stands for, unless a file has that very name. */
  async matching(pattern: string): Promise<string[]> {
    const folder = pattern.slice(0, pattern.length - basename(pattern).length);
    if (!basename(pattern).includes('*') || existsSync((await this.fileRef(pattern, 'read')).path)) return [pattern];
    const wanted = new RegExp(
      `^(?!\\.)${basename(pattern)
        .replace(/[^\w*]/g, '\\$&')
        .replace(/\*+/g, '.*')}$`,
    );
    const names = await readdir((await this.fileRef(folder, 'read')).path).catch((): string[] => []);
    const found = names.filter((name) => wanted.test(name)).sort(new Intl.Collator('en', { numeric: true }).compare);
    return found.length > 0 ? found.map((name) => folder + name) : [pattern];
  }

  /** Holds the parameters that name a path or an address to the fence, if there is one. */
  checkParams({ id, params }: Entry, values: Readonly<Record<string, unknown>>): void {
    const { cwd, fence } = this.access ?? {};
    if (!cwd || !fence) return;
    for (const [name, schema] of Object.entries(params.properties)) {
      const format = schema.format ?? (schema.items as Schema | undefined)?.format;
      if (values[name] === undefined || values[name] === schema.default) continue;
      if (format === 'uri' || schema.connects)
        throw new Refusal('A request may not name an address to connect to.', id);
      if (format === 'path') for (const path of [values[name]].flat()) checkFence(fence, fileIn(cwd, String(path)));
    }
  }

  add(node: Omit<PlanNode, 'index'>): PlanNode {
    const inputs = Object.entries(node.inputs).map(([port, source]) => [port, this.sourceKey(source)]);
    const after = node.after.map(({ index }) => index);
    const key = JSON.stringify([node.entry.id, node.implied || node.label, node.params, node.file, inputs, after]);
    let known = this.byKey.get(key);
    if (!known) {
      known = { ...node, index: this.nodes.length };
      this.byKey.set(key, known);
      this.nodes.push(known);
    }
    return known;
  }

  /** An object as the type that an input takes, through converters. */
  async converted(slot: Slot, type: string, label: string, after: readonly PlanNode[]): Promise<Source> {
    let source = slot.source;
    for (const entry of this.registry.route(slot.lineage, type) ?? []) {
      const node = this.add({
        entry,
        label: `${label}, converting with ${entry.id}`,
        text: entry.id,
        params: await resolveParams(entry.params, new Map()),
        inputs: { [Object.keys(entry.inputs)[0]]: source },
        after,
        implied: true,
      });
      source = { node, port: Object.keys(entry.outputs)[0] };
    }
    return source;
  }

  slotsOf(node: PlanNode, name?: string): Slot[] {
    return Object.entries(node.entry.outputs).map(([port, type]) => ({
      name,
      port,
      lineage: this.registry.lineage(type),
      source: { node, port },
      step: node.text,
      fallback: node.implied,
    }));
  }

  private sourceKey(source: Source): string | number {
    if ('node' in source) return `${source.node.index}.${source.port}`;
    const identity = 'value' in source ? source.value : source;
    if (!this.identities.has(identity)) this.identities.set(identity, this.identities.size);
    return this.identities.get(identity) as number;
  }
}
