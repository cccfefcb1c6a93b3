// What can be done with an object, and the form of each step.
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import { Results } from '../../sdk/plugin/results.js';
import type { Table } from '../../sdk/plugin/table.js';
import { ancestryOf, objectsOf, type Ref } from '../document/document.js';
import { candidatesFor, canFilter, chooseInputs, lineageOn } from '../document/make-step.js';
import { describePlugin } from '../registry/describe.js';
import { firstOf } from '../registry/registry.js';
import { byTopic, searchTexts, topicOf } from '../registry/topics.js';
import type { SceneContent } from '../renderer/scene.js';
import { withArticle } from '../workflow/bind-inputs.js';
import { callSyntax } from '../workflow/chain.js';
import { missingInputs, takesAny, typedSteps } from './fitting-plugins.js';
import type { Args, Form, FormRequest, Offers } from './protocol.js';
import type { Session } from './session.js';
import { suggestionsOf } from './suggestions.js';

export function offersOf({ registry, document: { steps } }: Session, object?: Ref): Offers {
  const lineages = (objects: readonly Ref[]): string[][] => objects.map((each) => lineageOn(registry, steps, each));
  const [shown, all] = [lineages(object ? [object] : []), lineages(objectsOf(steps))];
  const fitting = typedSteps(registry).filter(
    (entry) => !entry.schemes && (takesAny(registry, entry, shown) || Object.keys(entry.inputs).length === 0),
  );
  const topics = byTopic(registry.guide, fitting, topicOf).map(({ heading, items }) => ({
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
  const inputs = Object.entries(candidatesFor(registry, steps, use, on)).map(([port, options]) => ({
    ...{ port, options, chosen: chosen[port] },
    isOptional: entry.optional?.includes(port) ?? false,
  }));
  const sources = Object.values(chosen).flatMap((each) => (each ? ancestryOf(steps, each) : []));
  // A step that is being changed must still be offered what it has itself filtered out.
  const objects = (await Promise.all(sources.map((each) => runner.readyAt(each, position < 0, request)))).flat();
  const { title, summary, description, params } = entry;
  const suggestions = suggestionsOf(params.properties, objects, args);
  return { title, summary, description, params, inputs, suggestions, canFilter: position < 0 && canFilter(entry) };
}

async function readForm(
  { live, scenes }: Session,
  { file, format, entry: member, ...options }: Args,
  request?: RequestInfo,
): Promise<Form> {
  const { engine } = live;
  const plan = await engine.plan(
    { text: 'read', steps: [callSyntax('read', { file, format, entry: member })] },
    { request },
  );
  const [{ entry, failure }] = plan.branches[0].nodes;
  if (failure) throw failure;
  const form = {
    summary: entry.summary,
    description: entry.description,
    params: entry.params,
    inputs: [],
    suggestions: {},
    canFilter: false,
  };
  if (!entry.preview || plan.nodes[0].file?.entry) return form;
  const id = engine.registry.idFor(entry.preview, entry.origin);
  const steps = [callSyntax(id, { file, format: entry.format, options })];
  const watcher = { request, listen: () => ({}) };
  const outputs = await live.outputsOf({ text: id, steps, caller: entry.origin }, watcher);
  const { rows } = outputs.choices as Table<{ param: string; detected: unknown; options: string[] }>;
  const { blocks } = (await scenes.layOut([], { view: outputs.view }, watcher)).content as SceneContent;
  return {
    ...form,
    suggestions: Object.fromEntries(rows.map(({ param, options }) => [param, options])),
    preview: { blocks, detected: Object.fromEntries(rows.map(({ param, detected }) => [param, detected])) },
  };
}
