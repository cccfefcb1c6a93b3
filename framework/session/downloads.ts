// What the workbench exports: its steps as a workflow, a report, a workspace, or one object.

import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { UsageError } from '../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import { Display } from '../../sdk/view/display.js';
import { type DocumentStep, filtersOf, flatten, objectsOf, refKey, type ViewChoices } from '../document/document.js';
import { lineageOn } from '../document/make-step.js';
import { chainTexts, textOf } from '../document/step-text.js';
import { workspaceBytes } from '../document/workspace-file.js';
import { type Sink, STANDARD_STREAM, Streams } from '../files/streams.js';
import { callSyntax } from '../workflow/chain.js';
import { type Slot, slotOf } from '../workflow/plan.js';
import type { ExportRequest } from './protocol.js';
import type { Session } from './session.js';

export interface Download {
  /** The steps that have failed or were cancelled, and those that need them. */
  readonly leftOut: readonly string[];
  write(sink: Sink): Promise<void>;
}

/** Runs the steps that the export needs. */
export async function prepareDownload(
  session: Session,
  wanted: ExportRequest,
  request?: RequestInfo,
): Promise<Download> {
  const { document, registry, runner, live } = session;
  const { what, object, format = '' } = wanted;
  if (document.steps.length === 0) throw new UsageError('There is nothing to export. Open a file.');
  if (what === 'workflow')
    return { leftOut: [], write: async (sink) => sink(Buffer.from(await workflowOf(session, wanted.choices))) };
  const { steps: all, topOf } = flatten(document.steps);
  const texts = chainTexts(registry, all);
  /** Its heading has the step with its inputs, and its filters. */
  const slotFor = (value: object, name: string, port: string): Slot => {
    const own = [
      name,
      ...filtersOf(document.steps, name).flatMap((filter) =>
        Object.values(filter.inputs)[0].port === port ? filter.name : [],
      ),
    ];
    return slotOf(value, port, name, texts.filter((_, at) => own.includes(all[at].name)).join(' | '));
  };
  const writer = (slots: Slot[], steps: DocumentStep[], as: string) => async (sink: Sink) => {
    const scope = { slots, steps: chainTexts(registry, steps), plugins: steps.map(({ use }) => use) };
    const streams = new Streams(() => new Blob(), sink);
    try {
      await live.outputsOf(
        {
          text: 'write',
          steps: [
            callSyntax('write', {
              file: STANDARD_STREAM,
              format: as,
              ...(what === 'report' && document.name && { title: document.name }),
            }),
          ],
          scope,
        },
        { request, streams, listen: () => ({}) },
      );
      await streams.deliver();
    } finally {
      streams.close();
    }
  };
  if (what === 'object') {
    if (!object) throw new UsageError('Name the object to export.');
    lineageOn(registry, document.steps, object);
    return {
      leftOut: [],
      write: writer([slotFor(await runner.objectAt(object, request), object.step, object.port)], all, format),
    };
  }

  const outcomes = await runner.run(
    all.map(({ name }) => name),
    request,
  );
  const failed = all.filter(({ name }) => outcomes.get(name) instanceof Error);
  const [steps, leftOut] = [all.filter((step) => !failed.includes(step)), failed.map(textOf)];
  if (steps.length === 0) throw outcomes.get(all[0].name);
  if (what === 'workspace') {
    const items = steps.flatMap(({ name }) =>
      Object.entries(outcomes.get(name) as Outputs).map(([port, value]) => ({ name, port, value })),
    );
    // The steps that have no result stay in it, so that nobody has to make them again.
    const pieces = workspaceBytes({ steps: all.map(({ from, isSaved, ...step }) => step), items });
    return {
      leftOut,
      async write(sink) {
        for (const piece of pieces) await sink(Buffer.from(piece));
      },
    };
  }
  const slots = objectsOf(document.steps).flatMap((each) => {
    const { step, port } = topOf(each);
    const outcome = outcomes.get(step);
    return !outcome || outcome instanceof Error ? [] : slotFor(outcome[port], each.step, each.port);
  });
  const reasons = failed.map(
    (step) =>
      ({
        kind: 'text',
        tone: 'warning',
        text: `${textOf(step)} has no result. ${(outcomes.get(step.name) as Error).message}`,
      }) as const,
  );
  const notice = failed.length > 0 ? [slotOf(new Display('Left out of this report', reasons), 'view')] : [];
  return { leftOut, write: writer([...notice, ...slots], steps, 'html') };
}

/** Its outputs are the document's objects, after their filters. */
async function workflowOf({ document, registry }: Session, choices: ViewChoices = {}): Promise<string> {
  const { steps, topOf } = flatten(document.steps);
  const outputs: Record<string, { type: string; from: string }> = {};
  for (const object of objectsOf(document.steps)) {
    const { use, outputs: types } = steps.find(({ name }) => name === object.step) as DocumentStep;
    if (use !== 'read' && !registry.all.has(use)) continue;
    const name = (Object.keys(types).length > 1 ? `${object.step}-${object.port}` : object.step).replace(
      /[^\w-]/g,
      '_',
    );
    outputs[name] = { type: types[object.port], from: refKey(topOf(object)) };
    for (const [id, args] of Object.entries(choices[refKey(object)]?.settings ?? {})) {
      const [port] = Object.keys(registry.all.get(id)?.inputs ?? {});
      if (port && Object.keys(args).length > 0)
        steps.push({
          name: `${name}-${id.replace('/', '-')}`,
          use: id,
          args,
          inputs: { [port]: topOf(object) },
          outputs: {},
          unbound: [],
        });
    }
  }
  return (await import('../document/workflow-text.js')).workflowText(registry, steps, false, outputs).text;
}
