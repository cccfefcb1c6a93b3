// The form of a step that reads a file. It also opens for a file that cannot be read as it stands, since that is where to mend it.
import { isSluiceError } from '../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import type { Table } from '../../sdk/plugin/table.js';
import { fileNamed } from '../document/open-file.js';
import { Refusal } from '../files/refusal.js';
import type { Schema } from '../registry/declaration.js';
import type { Entry } from '../registry/registry.js';
import type { SceneContent } from '../renderer/scene.js';
import { callSyntax } from '../workflow/chain.js';
import { formatsOf } from '../workflow/pick-importer.js';
import { nearbyFiles } from './folders.js';
import type { Args, Form } from './protocol.js';
import type { Session } from './session.js';

export async function readForm(session: Session, args: Args, request?: RequestInfo): Promise<Form> {
  const { engine } = session.live;
  const { file, format, entry: member, ...options } = args;
  const steps = [callSyntax('read', { file, format, entry: member })];
  const node = await engine.plan({ text: 'read', steps }, { request }).then(
    ({ branches }) => branches[0].nodes[0],
    (failure: Error) => {
      if (!isSluiceError(failure) || failure instanceof Refusal) throw failure;
      return { failure, entry: undefined, file: undefined };
    },
  );
  const { entry, failure } = node;
  const members = /\.zip$/i.test(String(file))
    ? await (await import('../files/zip.js')).zipMembers(fileNamed(engine, String(file))).catch(() => [])
    : [];
  const group = failure || !entry?.preview ? undefined : 'More';
  const own: Record<string, Schema> = {
    file: { type: 'string', group, description: 'If it has moved, choose it again.' },
    format: {
      type: 'string',
      group,
      enum: formatsOf(engine.registry.ofKind('importer')),
      description: 'By default, as its name and content tell.',
    },
    ...(members.length > 1 && {
      entry: { type: 'string', enum: members, description: 'The file to take from the zip.' },
    }),
  };
  const form: Form = {
    ...{
      summary: entry?.summary ?? '',
      description: entry?.description,
      inputs: [],
      canFilter: false,
      problem: failure?.message,
    },
    params: {
      type: 'object',
      properties: { ...own, ...entry?.params.properties },
      required: entry?.params.required ?? [],
    },
    suggestions: { file: nearbyFiles(engine) },
  };
  if (failure || !entry?.preview || node.file?.entry) return form;
  const { preview, suggestions } = await previewOf(session, entry, { file, format: entry.format, options }, request);
  return { ...form, preview, suggestions: { ...form.suggestions, ...suggestions } };
}

async function previewOf(
  { live, registry, scenes }: Session,
  { preview = '', origin }: Entry,
  args: Args,
  request?: RequestInfo,
): Promise<Pick<Form, 'preview' | 'suggestions'>> {
  const [id, watcher] = [registry.idFor(preview, origin), { request, listen: () => ({}) }];
  const { view, choices } = await live.outputsOf({ text: id, steps: [callSyntax(id, args)], caller: origin }, watcher);
  const { rows } = choices as Table<{ param: string; detected: unknown; options: string[] }>;
  const { blocks } = (await scenes.layOut([], { view }, watcher)).content as SceneContent;
  return {
    suggestions: Object.fromEntries(rows.map(({ param, options }) => [param, options])),
    preview: { blocks, detected: Object.fromEntries(rows.map(({ param, detected }) => [param, detected])) },
  };
}
