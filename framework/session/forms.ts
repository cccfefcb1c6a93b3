// What can be done with an object, and the form of each step.
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import { Results } from '../../sdk/plugin/results.js';
import { ancestryOf, objectsOf, type Ref } from '../document/document.js';
import { candidatesFor, canFilter, chooseInputs, lineageOn } from '../document/make-step.js';
import type { ParamsSchema } from '../registry/declaration.js';
import { describePlugin } from '../registry/describe.js';
import { type Entry, firstOf } from '../registry/registry.js';
import { byTopic, searchTexts, topicOf } from '../registry/topics.js';
import { withArticle } from '../workflow/bind-inputs.js';
import { byExtension } from '../workflow/pick-importer.js';
import { isSelecting } from './extent.js';
import { missingInputs, takesAny, typedSteps } from './fitting-plugins.js';
import { nearbyFiles } from './folders.js';
import type { Form, FormRequest, Offers } from './protocol.js';
import { readForm } from './read-form.js';
import type { Session } from './session.js';
import { suggestionsOf } from './suggestions.js';

export function offersOf({ registry, document: { steps } }: Session, object?: Ref): Offers {
  const lineages = (objects: readonly Ref[]): string[][] => objects.map((each) => lineageOn(registry, steps, each));
  const [shown, all] = [lineages(object ? [object] : []), lineages(objectsOf(steps))];
  // A step that needs the log works from any of its results.
  const behind = lineages(object ? ancestryOf(steps, object) : []);
  const fitting = typedSteps(registry).filter(
    (entry) => !entry.schemes && (takesAny(registry, entry, behind) || Object.keys(entry.inputs).length === 0),
  );
  // Topics that have only steps without an input come last.
  const isApt = ({ items }: { items: readonly Entry[] }): number =>
    Number(items.some((entry) => takesAny(registry, entry, behind)));
  const topics = byTopic(registry.guide, fitting, topicOf)
    .sort((a, b) => isApt(b) - isApt(a))
    .map(({ heading, items }) => ({
      heading,
      steps: items.map((entry) => ({
        ...{
          id: entry.id,
          title: entry.title,
          summary: entry.summary,
          texts: searchTexts(describePlugin(registry, entry.id)),
        },
        lacks: missingInputs(registry, entry, all).map(withArticle).join(' and ') || undefined,
      })),
    }));
  const formats = registry
    .ofKind('exporter')
    .filter(
      ({ inputs }) =>
        firstOf(inputs) !== Results.typeId && shown.some((lineage) => registry.route(lineage, firstOf(inputs))),
    )
    .map(({ format = '', extensions = [] }) => [format, { format, extension: extensions[0] }] as const);
  return { topics, formats: [...new Map(formats).values()] };
}

export async function formOf(session: Session, wanted: FormRequest, request?: RequestInfo): Promise<Form> {
  const { registry, runner } = session;
  const { use, args = {} } = wanted;
  if (use === 'read') return readForm(session, args, request);
  const position = session.document.steps.findIndex(({ name }) => name === wanted.name);
  const steps = session.document.steps.slice(0, position < 0 ? undefined : position);
  const entry = registry.get(use);
  const on = position < 0 ? wanted.on : undefined;
  const chosen = chooseInputs(registry, steps, { ...wanted, on });
  const files = Object.keys(chosen).length > 0 ? nearbyFiles(session.live.engine) : [];
  const inputs = Object.entries(candidatesFor(registry, steps, use, on)).map(([port, options]) => ({
    ...{ port, options, chosen: chosen[port] },
    ...sourcesOf(session, files, entry.inputs[port], options.length === 0),
    isOptional: entry.optional?.includes(port) ?? false,
  }));
  const sources = Object.values(chosen).flatMap((each) => (each ? ancestryOf(steps, each) : []));
  // A step that is being changed must still be offered what it has itself filtered out.
  const objects = (await Promise.all(sources.map((each) => runner.readyAt(each, position < 0, request)))).flat();
  const { title, summary, description } = entry;
  const params = withTuningFolded(entry.params);
  const suggestions = await suggestionsOf(session.live, params.properties, objects, args, { request });
  return {
    title,
    summary,
    description,
    params,
    inputs,
    suggestions,
    hasEffect: canFilter(entry) && isSelecting(params),
    canFilter: position < 0 && canFilter(entry),
  };
}

/** Budgets and seeds are named alike in every step, and are rarely what a user has come to set. */
function withTuningFolded({ properties, ...rest }: ParamsSchema): ParamsSchema {
  const isTuning = (name: string): boolean =>
    /^(seed|significance|max(States|Steps|Seconds|Nodes))$/.test(name) && !rest.required.includes(name);
  return {
    ...rest,
    properties: Object.fromEntries(
      Object.entries(properties).map(([name, schema]) => [
        name,
        isTuning(name) ? { group: 'More', ...schema } : schema,
      ]),
    ),
  };
}

/** The ways to get an object of a type that is not open yet. */
function sourcesOf(
  { registry, document }: Session,
  nearby: readonly string[],
  type: string,
  isMissing: boolean,
): Pick<Form['inputs'][number], 'files' | 'maker'> {
  const gives = ({ outputs }: Entry): boolean =>
    Object.values(outputs).some((made) => registry.route(registry.lineage(made), type));
  const [importers, open] = [registry.ofKind('importer'), document.steps.map(({ args }) => args.file)];
  const files = nearby.filter((name) => !open.includes(name) && byExtension(importers, name).some(gives));
  if (!isMissing) return { files };
  const lineages = objectsOf(document.steps).map((each) => lineageOn(registry, document.steps, each));
  const miners = typedSteps(registry).filter(
    (entry) => entry.kind === 'miner' && gives(entry) && missingInputs(registry, entry, lineages).length === 0,
  );
  const best = registry.guide.recommended.flatMap((id) => miners.filter((entry) => entry.id === id))[0] ?? miners[0];
  return { files, maker: best && { use: best.id, title: best.title ?? best.id } };
}
