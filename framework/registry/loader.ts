import { BULK_TYPES } from '../../sdk/plugin/bulk/bulk-array.js';
import { messageOf, SluiceError } from '../../sdk/plugin/errors.js';
import { type Annotation, annotationOf, type PluginClass } from '../../sdk/plugin/metadata.js';
import type { ObjectType } from '../../sdk/plugin/object-type.js';
import { Results } from '../../sdk/plugin/results.js';
import { Table } from '../../sdk/plugin/table.js';
import { Verdict } from '../../sdk/plugin/verdict.js';
import { WrittenFile } from '../../sdk/plugin/written-file.js';
import { Display } from '../../sdk/view/display.js';
import { Graph } from '../../sdk/view/graph.js';
import { type TypeDeclaration, typesOf } from './declaration.js';
import { followSourceMaps, withPlace } from './fault-place.js';
import { type Entry, shortId } from './registry.js';

/** What a thread needs of the registry to load code. It survives structured cloning. */
export interface Loadable {
  readonly all: ReadonlyMap<string, Entry>;
  readonly types: ReadonlyMap<string, TypeDeclaration>;
}

const HOST_TYPES: readonly ObjectType[] = [Results, Table, Verdict, WrittenFile, Display, Graph, ...BULK_TYPES];

/** Loads plugins' classes, and the classes of their types, when they are first needed. */
export class Loader {
  private readonly types = new Map(HOST_TYPES.map((type) => [type.typeId, type]));
  private readonly classes: Map<string, PluginClass>;

  constructor(
    readonly registry: Loadable,
    /** The classes that the calling program gave. */
    given: readonly PluginClass[] = [],
  ) {
    const ids = given.map((type) => [annotationOf(type)?.id ?? '', type] as const);
    this.classes = new Map(ids.filter(([id]) => registry.all.get(id)?.origin.kind === 'code'));
  }

  async plugin(id: string): Promise<PluginClass> {
    const known = this.classes.get(id);
    if (known) return known;
    const { origin, module, export: name } = this.registry.all.get(id) as Entry;
    const url = origin.kind === 'file' ? origin.base : new URL(module, origin.base).href;
    if (origin.kind !== 'built-in') followSourceMaps();
    const exports = await import(url).catch((cause: unknown) => {
      throw new SluiceError(`${origin.name} could not be loaded: ${messageOf(withPlace(cause, process.cwd()))}`, {
        cause,
      });
    });
    if (annotationOf(exports[name])?.id !== shortId(id)) {
      throw new SluiceError(`The registry of ${origin.name} is stale: ${module} has no plugin "${id}". Rebuild it.`);
    }
    this.classes.set(id, exports[name]);
    return exports[name];
  }

  /** Remembers a class that was met on this thread, declared or not. */
  learn(type: ObjectType): void {
    if (!this.types.has(type.typeId)) this.types.set(type.typeId, type);
  }

  async type(typeId: string): Promise<ObjectType> {
    const holder = this.registry.types.get(typeId)?.plugin;
    if (holder && this.registry.all.get(holder)?.language) this.learn(dataType(typeId));
    if (holder && !this.types.has(typeId)) {
      for (const type of typesOf(annotationOf(await this.plugin(holder)) as Annotation)) this.learn(type);
    }
    const type = this.types.get(typeId);
    if (type) return type;
    throw new SluiceError(
      `No plugin declares the type ${typeId}.\nLoad the plugin that made it, or list it under "types" in its annotation.`,
    );
  }
}

/** The class of a type that a Python plugin defines. It only holds the data. */
function dataType(typeId: string): ObjectType {
  return class Data {
    static readonly typeId = typeId;
    static readonly codec = { version: 1, encode: ({ data }: Data) => data, decode: (data: unknown) => new Data(data) };

    constructor(readonly data: unknown) {}

    toJSON(): unknown {
      return this.data;
    }
  };
}
