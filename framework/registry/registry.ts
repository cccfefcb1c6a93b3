import { UsageError } from '../../sdk/plugin/errors.js';
import { Anything } from '../../sdk/plugin/object-type.js';
import { isServiceList } from '../../sdk/plugin/services.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import type { Medium } from '../../sdk/view/display.js';
import { Refusal } from '../files/refusal.js';
import type { Declaration, Guide, RegistryData, TypeDeclaration } from './declaration.js';

/** Where plugins came from: Sluice itself, a package, a file, or the calling program. */
export interface Origin {
  readonly kind: 'built-in' | 'package' | 'file' | 'code';
  readonly name: string;
  readonly version: string;
  /** The URL that its modules are relative to. A compiled file's URL holds its code. */
  readonly base: string;
  /** A hash of a compiled file's code that does not depend on where the file lies. */
  readonly digest?: string;
  /** The paths of the files that a plugin file is made of. */
  readonly files?: readonly string[];
}

/** A registered plugin, service or hook. */
export interface Entry extends Declaration {
  readonly origin: Origin;
  /** Set when a workflow file serves as the plugin: its steps, which only the workflow folder looks into. */
  readonly workflow?: object;
}

/** An origin's declarations. */
export interface PluginSource {
  readonly origin: Origin;
  readonly data: RegistryData;
  readonly workflow?: object;
}

/** Steps that the host resolves to an importer or an exporter. */
export const FILE_STEPS = ['read', 'write'];

/** Stands before the id of a built-in plugin that has given way to an outside one, and of every newer built-in type. */
export const OWN_PREFIX = 'sluice/';

/** Everything that is declared, and what fits what. It loads no code. */
export class Registry {
  /** Why something was set aside. */
  readonly problems: string[] = [];
  guide: Guide = { topics: {}, words: {}, recommended: [] };
  /** The plugins that a configuration requires, with the place where it does. */
  readonly required = new Map<string, string>();
  readonly types = new Map<string, TypeDeclaration>();
  private readonly byId = new Map<string, Entry>();
  private readonly denied = new Map<string, string>();
  private readonly unlisted = new Set<string>();
  private readonly routes = new Map<string, Entry[] | undefined>();

  add({ origin, data, workflow }: PluginSource): void {
    this.guide = (origin.kind === 'built-in' && data.guide) || this.guide;
    const clashingType = Object.keys(data.types).find((id) => {
      const known = this.types.get(id);
      // A built-in type may have gained an ancestor since the package was built.
      const isBuiltIn = this.byId.get(known?.plugin ?? '')?.origin.kind === 'built-in';
      const ancestors = known?.extends.filter((type) => !isBuiltIn || data.types[id].extends.includes(type));
      return ancestors && ancestors.join() !== data.types[id].extends.join();
    });
    if (clashingType) {
      this.problems.push(`${origin.name} is set aside: another type is already called ${clashingType}.`);
      return;
    }
    const added = new Set<string>();
    for (const declaration of data.plugins) {
      this.makeWayFor(declaration.id);
      const clash = this.clashOf(declaration);
      if (clash) this.problems.push(`"${declaration.id}" of ${origin.name} is set aside: ${clash}.`);
      else this.byId.set(declaration.id, { ...declaration, origin, workflow });
      if (!clash) added.add(declaration.id);
    }
    for (const [id, type] of Object.entries(data.types)) {
      const plugin = added.has(type.plugin) ? type.plugin : [...added].find((other) => mentions(this.get(other), id));
      if (plugin && !this.types.has(id)) this.types.set(id, { ...type, plugin });
    }
    this.routes.clear();
  }

  /** Hides a plugin, perhaps except from the other plugins of its package. Its module may still load for a type. */
  deny(id: string, reason: string, butForItsPackage = false): void {
    if (butForItsPackage && this.denied.has(id)) return;
    if (butForItsPackage) this.unlisted.add(id);
    else this.unlisted.delete(id);
    this.denied.set(id, reason);
    this.routes.clear();
  }

  replace(entry: Entry): void {
    this.byId.set(entry.id, entry);
  }

  /** With the denied ones. */
  get all(): ReadonlyMap<string, Entry> {
    return this.byId;
  }

  entries(): Entry[] {
    return [...this.byId.values()].filter(({ id }) => !this.denied.has(id));
  }

  ofKind(kind: Entry['kind']): Entry[] {
    return this.entries().filter((entry) => entry.kind === kind);
  }

  /** The entries that can stand in a chain. */
  steps(): Entry[] {
    return this.entries().filter(({ kind }) => kind !== 'service' && kind !== 'hook');
  }

  /** Those that can run: as a step, or for another plugin. */
  callable(): Entry[] {
    return [...this.steps(), ...[...this.unlisted].map((id) => this.byId.get(id) as Entry)];
  }

  /** The plugin that a call by id means: a built-in caller gets the built-in one, even if an outside one has its id. */
  idFor(id: string, caller?: Origin): string {
    return caller?.kind === 'built-in' && this.byId.has(OWN_PREFIX + id) ? OWN_PREFIX + id : id;
  }

  /** `caller` is the package of the plugin that asks. */
  get(id: string, caller?: Origin): Entry {
    const bare = id.slice(OWN_PREFIX.length);
    if (id.startsWith(OWN_PREFIX) && this.byId.get(bare)?.origin.kind === 'built-in') return this.get(bare, caller);
    const [entry, refusal] = [this.byId.get(id), this.denied.get(id)];
    if (refusal && !(this.unlisted.has(id) && entry?.origin === caller))
      throw new Refusal(`The plugin "${id}" is not allowed: ${refusal}.`, id);
    if (entry) return entry;
    const suggestion = didYouMean(id, [...FILE_STEPS, ...this.steps().map((step) => step.id)]);
    const cure = id.includes('.') ? `To read a file: read ${id}` : '"sluice list" shows them all.';
    throw new UsageError(`There is no plugin "${id}".${suggestion}\n${cure}`);
  }

  /** Throws unless some plugin takes or gives this type. */
  checkType(typeId: string, place?: string): void {
    const known = [...new Set([...this.types.keys()].flatMap((type) => this.lineage(type)))].sort();
    if (known.includes(typeId)) return;
    const problem = `There is no type "${typeId}".${didYouMean(typeId, known)}\n"sluice list --types" shows them all.`;
    throw new UsageError(place ? `${place}: ${problem}` : problem);
  }

  /** In their order, the views for some media of the nearest type that has any. */
  viewsFor(lineage: readonly string[], media: readonly Medium[]): Entry[] {
    const offered = this.ofKind('view').filter(({ only }) => !only || media.includes(only));
    const byType = lineage.map((type) => offered.filter(({ inputs }) => firstOf(inputs) === type));
    return byType.find(({ length }) => length > 0)?.sort((a, b) => (a.order ?? 0) - (b.order ?? 0)) ?? [];
  }

  /** A type's id and those of its ancestors, nearest first. */
  lineage(typeId: string): string[] {
    return [typeId, ...(this.types.get(typeId)?.extends ?? [])];
  }

  /** The fewest converters that turn a type, given by its lineage, into another; none if it fits as it is. */
  route(lineage: readonly string[], to: string): Entry[] | undefined {
    if (to === Anything.typeId || lineage.includes(to)) return [];
    const key = `${lineage.join()}>${to}`;
    if (!this.routes.has(key)) this.routes.set(key, this.searchRoute(lineage, to));
    return this.routes.get(key);
  }

  private searchRoute(lineage: readonly string[], to: string): Entry[] | undefined {
    const unused = new Set(this.ofKind('converter').filter(({ params }) => params.required.length === 0));
    const reached = [{ lineage, route: [] as Entry[] }];
    for (const at of reached) {
      if (at.lineage.includes(to)) return at.route;
      for (const type of at.lineage) {
        for (const converter of unused) {
          if (firstOf(converter.inputs) !== type) continue;
          unused.delete(converter);
          reached.push({ lineage: this.lineage(firstOf(converter.outputs)), route: [...at.route, converter] });
        }
      }
    }
    return undefined;
  }

  private makeWayFor(id: string): void {
    const holder = this.byId.get(id);
    if (!holder?.yields || holder.origin.kind !== 'built-in') return;
    this.byId.delete(id);
    this.byId.set(OWN_PREFIX + id, { ...holder, id: OWN_PREFIX + id });
    for (const [typeId, type] of this.types) {
      if (type.plugin === id) this.types.set(typeId, { ...type, plugin: OWN_PREFIX + id });
    }
  }

  private clashOf({ id, kind, provides }: Declaration): string | undefined {
    if (FILE_STEPS.includes(id)) return 'that id belongs to the host';
    const holder = this.byId.get(id);
    if (holder) return `${holder.origin.name} already has that id`;
    if (kind !== 'service' || isServiceList(provides ?? '')) return undefined;
    const rival = this.ofKind('service').find(
      (other) => other.provides === provides && other.origin.kind !== 'built-in',
    );
    return rival && `${rival.origin.name} already provides "${provides}"`;
  }
}

/** The type on the first of some ports. */
export function firstOf(ports: Readonly<Record<string, string>>): string {
  return Object.values(ports)[0];
}

/** An id without the prefix that keeps it apart from users' ids. */
export function shortId(id: string): string {
  return id.startsWith(OWN_PREFIX) ? id.slice(OWN_PREFIX.length) : id;
}

/** Leaves out the built-in plugins that came after the first release, if `claims` holds for an outside one. */
export function yieldingTo(entries: readonly Entry[], claims: (outside: Entry) => boolean): readonly Entry[] {
  const isClaimed = entries.some((entry) => entry.origin.kind !== 'built-in' && claims(entry));
  return isClaimed ? entries.filter(({ yields }) => !yields) : entries;
}

function mentions({ inputs, outputs }: Entry, typeId: string): boolean {
  return [...Object.values(inputs), ...Object.values(outputs)].includes(typeId);
}
