// What a form shows of a step before it is applied: what there is to pick from, and how much a filter would keep.
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { UsageError } from '../../sdk/plugin/errors.js';
import type { Picker } from '../../sdk/plugin/form-hints.js';
import type { Table } from '../../sdk/plugin/table.js';
import { flatten } from '../document/document.js';
import { chooseInputs } from '../document/make-step.js';
import { callSyntax } from '../workflow/chain.js';
import { scopeOf } from '../workflow/plan.js';
import { extentOf, extentText } from './extent.js';
import type { Watcher } from './live-engine.js';
import type { Distribution, FormRequest } from './protocol.js';
import type { Session } from './session.js';

/** A filter that is being changed takes its object as the filters before it leave it. */
async function inputsOf(
  { registry, document: { steps }, runner }: Session,
  draft: FormRequest,
  { request }: Watcher,
): Promise<Outputs> {
  const position = steps.findIndex(({ name }) => name === draft.name);
  const earlier = position < 0 ? steps : steps.slice(0, position);
  const inputs: Record<string, object> = {};
  for (const [port, object] of Object.entries(chooseInputs(registry, earlier, draft))) {
    if (!object) continue;
    inputs[port] = await (steps[position]?.isFilter
      ? runner.objectAt(flatten(earlier).topOf(object), request, false)
      : runner.objectAt(object, request));
  }
  return inputs;
}

export async function distributionOf(
  session: Session,
  draft: FormRequest & { readonly param: string },
  watcher: Watcher,
): Promise<Distribution> {
  const { registry, runner, live } = session;
  const { params, origin } = registry.get(draft.use);
  const picker = params.properties[draft.param]?.picker as Picker | undefined;
  if (!picker) throw new UsageError(`${draft.use} has no picker for "${draft.param}".`);
  const id = registry.idFor(picker.step, origin);
  const args = { ...picker.args, ...Object.fromEntries((picker.uses ?? []).map((name) => [name, draft.args?.[name]])) };
  const steps = {
    text: id,
    steps: [callSyntax(id, args)],
    scope: scopeOf(await inputsOf(session, draft, watcher)),
    caller: origin,
  };
  const [{ rows, columns }] = Object.values(await live.outputsOf(steps, runner.viewWatcher(watcher))) as Table<
    Distribution['rows'][number]
  >[];
  return { caption: columns.at(-1)?.label ?? '', format: columns[0]?.format, rows };
}

/** It runs the filter, whose result then waits in the store for the click that applies it. */
export async function effectOf(session: Session, draft: FormRequest, watcher: Watcher): Promise<{ text?: string }> {
  const inputs = await inputsOf(session, draft, watcher);
  const [before] = Object.values(inputs).map(extentOf);
  if (!before) return {};
  const steps = { text: draft.use, steps: [callSyntax(draft.use, { ...draft.args, ...inputs })] };
  const [after] = Object.values(await session.live.outputsOf(steps, session.runner.viewWatcher(watcher))).map(extentOf);
  return { text: extentText(after, before) };
}
