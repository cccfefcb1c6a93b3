import { SluiceError } from '../../sdk/plugin/errors.js';
import { type FileRef, fileIn } from '../files/file-errors.js';
import { resolveParams } from '../registry/params.js';
import type { Origin, Registry } from '../registry/registry.js';
import type { PlanNode, Slot, Source } from './plan.js';

/** A step names a file where none may be used: on a queue's worker. */
export class FileRefused extends SluiceError {
  constructor(readonly file: string) {
    super(`${file}: a worker of a queue uses no files.`);
  }
}

/** Makes a plan's nodes. Equal calls on equal inputs become one node, which is how branches share work. */
export class NodeFactory {
  readonly nodes: PlanNode[] = [];
  private readonly byKey = new Map<string, PlanNode>();
  private readonly identities = new Map<unknown, number>();

  constructor(
    readonly registry: Registry,
    /** Without it, no step may name a file. */
    private readonly cwd: string | undefined,
    /** The package of the plugin whose call this is. */
    readonly caller?: Origin,
  ) {}

  fileRef(name: string, entry?: string): FileRef {
    if (this.cwd === undefined) throw new FileRefused(name);
    return { ...fileIn(this.cwd, name), ...(entry && { entry }) };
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
