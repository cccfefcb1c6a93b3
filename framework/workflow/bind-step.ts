import { InputError, isSluiceError, UsageError } from '../../sdk/plugin/errors.js';
import { typeOf } from '../../sdk/plugin/object-type.js';
import { Results } from '../../sdk/plugin/results.js';
import { checkWritable } from '../files/draft.js';
import { STANDARD_STREAM } from '../files/streams.js';
import { referencesOf } from '../registry/cited.js';
import { type Given, MissingParameter, resolveParams } from '../registry/params.js';
import { type Entry, firstOf, type Registry } from '../registry/registry.js';
import { listOf } from '../registry/schema-text.js';
import { type Chosen, hostArgument, plainText, sortArguments, stepText } from './arguments.js';
import { bindRest, fittingSlot, isSameStep, newestFirst, slotsNamed, withArticle, wrongType } from './bind-inputs.js';
import type { NodeFactory } from './node-factory.js';
import { byExtension, byFormat, type ImportChoice, pickImporter } from './pick-importer.js';
import { type PlanNode, type Scope, type Slot, type Source, slotOf } from './plan.js';
import { bindSpecialRead } from './special-reads.js';

/** One step of one branch, and what it can see. */
export interface StepRequest {
  readonly id: string;
  readonly args: readonly Chosen[];
  readonly label: string;
  readonly text: string;
  readonly scope: Scope;
  readonly after: readonly PlanNode[];
  /** The earlier steps of its branch, which may write a file that it reads. */
  readonly earlier: readonly PlanNode[];
  /** Fills `{key}` in a file's name. */
  readonly fileName: (pattern: string) => string;
  readonly implied?: boolean;
}

export interface BoundStep {
  readonly node: PlanNode;
  /** The objects that were read for its inputs. */
  readonly read: readonly Slot[];
  readonly keys: ReadonlyMap<Chosen, string>;
  /** For an exporter, the objects that it writes. */
  readonly written?: readonly Slot[];
}

type Target = Pick<PlanNode, 'entry' | 'file' | 'warning' | 'failure'> & { readonly writers?: readonly PlanNode[] };

const HOST_KEYS: Partial<Record<Entry['kind'], string[]>> = {
  importer: ['file', 'format', 'entry'],
  exporter: ['file', 'format'],
};

/** Finds a step's plugin, checks its parameters and binds its inputs. */
export async function bindStep(factory: NodeFactory, request: StepRequest): Promise<BoundStep> {
  const { registry } = factory;
  const special = request.id === 'read' && (await bindSpecialRead(factory, request, bindStep));
  if (special) return special;
  const { args, label, text, implied } = request;
  const { writers = [], ...target } = await findTarget(factory, request);
  const entry = registry.get(target.entry.id, factory.caller);
  const { named, references, keys } = sortArguments(entry, args, HOST_KEYS[entry.kind]);
  const params = await resolveParams(entry.params, named);

  factory.checkParams(entry, params);
  const bound = new Map<string, Slot>();
  const declined = (entry.optional ?? []).filter((port) => isEmpty(named.get(port)));
  for (const [port, type] of Object.entries(entry.inputs)) {
    const given = named.get(port);
    if (!given || declined.includes(port)) continue;
    const offered = await offeredSlots(factory, request, port, given);
    const slot = fittingSlot(registry, offered, type);
    if (!slot) throw wrongType(port, type, 'value' in given && typeOf(given.value) ? 'it' : plainText(given), offered);
    bound.set(port, slot);
  }
  const read = [...bound.values()].filter((slot) => slot.fallback && !request.scope.slots.includes(slot));
  for (const argument of references) keys.set(argument, bindReference(registry, entry, request.scope, argument, bound));
  for (const [port, type] of Object.entries(entry.inputs)) {
    if (type !== Results.typeId || bound.has(port)) continue;
    const scope = { slots: [...request.scope.slots, ...read], steps: [...request.scope.steps, text] };
    const references = referencesOf(registry, request.scope.plugins ?? []);
    bound.set(port, { port, lineage: [type], source: { scope, references }, step: '' });
  }

  const inputs: Record<string, Source> = {};
  const taken = bindRest(registry, entry, request.scope, bound, declined);
  for (const [port, slot] of taken) {
    inputs[port] = await factory.converted(slot, entry.inputs[port], label, request.after);
  }
  const after = [...request.after, ...writers];
  const written =
    entry.kind === 'exporter'
      ? [...taken.values()].flatMap((slot) => ('scope' in slot.source ? slot.source.scope.slots : slot))
      : [];
  // An object that the user named is what they want written.
  const warning =
    entry.kind === 'exporter' && bound.size === 0
      ? passedOver(request.scope, written, target.file?.name)
      : target.warning;
  return {
    node: factory.add({ ...target, warning, label, text, params, inputs, after, implied }),
    read,
    keys,
    written,
  };
}

/** Says so if an exporter takes nothing from the last step that made something, and nothing of that step has been written. */
function passedOver(scope: Scope, written: readonly Slot[], file = 'The file'): string | undefined {
  const all = newestFirst(scope);
  const newest = all.filter((slot) => isSameStep(slot, all[0]));
  if (newest.length === 0 || newest.some((slot) => written.includes(slot) || scope.written?.includes(slot)))
    return undefined;
  const [passed, taken] = [newest, written].map((slots) =>
    listOf(
      slots.map(({ port }) => `the ${port}`),
      'and',
    ),
  );
  return `${file} gets ${taken}, since its format cannot hold ${passed} from "${newest[0].step}". To save that, write another format too, such as .html.`;
}

/** `other=` with nothing after it leaves an optional input unbound. */
function isEmpty(given: Given | undefined): boolean {
  return given !== undefined && plainText(given) === '';
}

async function offeredSlots(factory: NodeFactory, request: StepRequest, port: string, given: Given): Promise<Slot[]> {
  if ('reference' in given) return slotsNamed(request.scope, given.reference);
  if ('value' in given && typeof given.value !== 'string') {
    if (typeOf(given.value)) return [slotOf(given.value as object, port)];
    throw new UsageError(`The input "${port}" takes an object that a plugin made, or the name of a file.`);
  }
  const args = [{ given: { text: request.fileName(plainText(given)) } }];
  const reading = { ...request, id: 'read', args, text: stepText('read', args), after: [], implied: true };
  return factory.slotsOf((await bindStep(factory, reading)).node);
}

function bindReference(
  registry: Registry,
  entry: Entry,
  scope: Scope,
  { given }: Chosen,
  bound: Map<string, Slot>,
): string {
  const offered = slotsNamed(scope, plainText(given).slice(1));
  for (const [port, type] of Object.entries(entry.inputs)) {
    const slot = bound.has(port) ? undefined : fittingSlot(registry, offered, type);
    if (!slot) continue;
    bound.set(port, slot);
    return port;
  }
  throw new UsageError(`No free input takes ${plainText(given)}, which is ${withArticle(offered[0].lineage[0])}.`);
}

async function findTarget(factory: NodeFactory, request: StepRequest): Promise<Target> {
  const { id, args } = request;
  const entry = id === 'read' || id === 'write' ? undefined : factory.registry.get(id, factory.caller);
  const kind = entry?.kind ?? (id === 'read' ? 'importer' : 'exporter');
  if (kind === 'service' || kind === 'hook') throw new UsageError(`It is a ${kind}, which cannot be run as a step.`);
  if (kind !== 'importer' && kind !== 'exporter') return { entry: entry as Entry };
  const [name, format] = [hostArgument(args, 'file'), hostArgument(args, 'format')];
  if (!name) {
    throw new MissingParameter('file', {
      type: 'string',
      description: `The file to ${kind === 'importer' ? 'read' : 'write'}.`,
    });
  }
  // A denied plugin is picked like any other, so that the refusal can name it.
  const entries = entry ? [entry] : [...factory.registry.all.values()].filter((each) => each.kind === kind);
  const forced = format === undefined ? entry && entries : byFormat(entries, format);
  const use = kind === 'importer' ? 'read' : 'write';
  if (use === 'write' && name === STANDARD_STREAM && !forced)
    throw new UsageError('A stream has no extension to tell its format.\nAdd format=, as in: write - format=csv');
  const file = await factory.fileRef(request.fileName(name), use, hostArgument(args, 'entry'));
  const writers = request.earlier.filter((node) => node.entry.kind === 'exporter' && node.file?.path === file.path);
  if (kind === 'exporter') {
    const exporter = pickExporter(factory.registry, request, forced ?? byExtension(entries, file.name), file.name);

    return { entry: exporter, file, writers, failure: failureOf(() => checkWritable(file)) };
  }
  // A file that is still to be written, or is missing, goes by its name, so that the rest can be checked.
  const [named, suits] = [forced ?? byExtension(entries, file.name), withParams(entries, args)];
  const guess = named.find(suits) ?? named[0];
  if (writers.length > 0) {
    const same = entries.find(({ format }) => format === writers.at(-1)?.entry.format);
    const written = forced?.[0] ?? [same, guess].find((importer) => importer && suits(importer)) ?? same ?? guess;
    if (written) return { entry: written, file, writers };
    throw new InputError({ file: file.name }, 'no importer reads what this run writes there.', 'Use another format.');
  }
  const plain = file.isStream ? entries.find(({ format }) => format === factory.registry.guide.plainFormat) : undefined;
  return pickImporter(entries, file, { forced: forced?.[0], plain, suits }).catch(
    (failure: Error): ImportChoice & Target => {
      if (!guess || !isSluiceError(failure)) throw failure;
      return { entry: guess, file, failure };
    },
  );
}

/** An argument such as `query=` tells importers apart: those that lack it step back for those that have it. */
function withParams(importers: readonly Entry[], args: readonly Chosen[]): (entry: Entry) => boolean {
  const keys = args.flatMap(({ key }) =>
    key && importers.some(({ params }) => Object.hasOwn(params.properties, key)) ? key : [],
  );
  return ({ params }) =>
    keys.every((key) => Object.hasOwn(params.properties, key)) && params.required.every((key) => keys.includes(key));
}

function failureOf(check: () => void): Error | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

/** Of the exporters for an extension, the one that takes the newest object, or the object that was named. */
function pickExporter(
  registry: Registry,
  { args, scope }: StepRequest,
  exporters: readonly Entry[],
  name: string,
): Entry {
  if (exporters.length === 0 || /\.zip$/i.test(name)) {
    const known = [...new Set(registry.ofKind('exporter').flatMap(({ extensions = [] }) => extensions))].sort();
    throw new UsageError(`No exporter writes "${name}".\nEnd the name in ${listOf(known, 'or')}, with or without .gz.`);
  }
  const keyed = exporters.filter(({ inputs }) =>
    args.some(({ key }) => key !== undefined && Object.hasOwn(inputs, key)),
  );
  const candidates = keyed.length > 0 ? keyed : exporters;
  const named = args.flatMap(({ key, given }) => {
    if ('reference' in given && (!key || keyed.length > 0)) return slotsNamed(scope, given.reference);
    return 'value' in given && typeOf(given.value) ? [slotOf(given.value as object, key ?? '')] : [];
  });
  for (const { lineage } of named.length > 0 ? named : newestFirst(scope)) {
    const steps = (entry: Entry): number => registry.route(lineage, firstOf(entry.inputs))?.length ?? Number.NaN;
    const [best] = candidates.filter((entry) => steps(entry) >= 0).sort((a, b) => steps(a) - steps(b));
    if (best) return best;
  }
  const fallback = candidates.find(({ inputs }) => firstOf(inputs) === Results.typeId);
  if (!fallback && keyed.length === 0 && /\.json$/i.test(name) && scope.slots.length > 0)
    throw new UsageError(`Nothing here can be written as "${name}".\nFor a result as JSON, add --json > ${name}.`);
  return fallback ?? candidates[0];
}
