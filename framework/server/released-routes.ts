// The routes under /api/workbench, for programs that were written against them. The document's bookmark is what they have "on show".
import { SluiceError, UsageError } from '../../sdk/plugin/errors.js';
import { ancestryOf, type Ref, refKey } from '../document/document.js';
import { objectOnShow, type Turn, viewOnShow } from '../document/on-show.js';
import { editSchema, NEW_STEP, record } from '../document/schemas.js';
import { sha256 } from '../objects/digest.js';
import { sceneHtml } from '../renderer/components.js';
import { formOf, offersOf } from '../session/forms.js';
import { stateOf } from '../session/page-state.js';
import type { Edit, ExportRequest, FormRequest, SceneRequest } from '../session/protocol.js';
import type { Session } from '../session/session.js';
import { EXPORT, POINTS, ROWS, type SessionRoute } from './page-routes.js';
import type { Exchange } from './route.js';

type OldEdit = (Edit & { readonly on?: Ref }) | ({ readonly op: 'show' } & Partial<Turn>);

/** Stops a session's pictures when it is told to cancel. */
const drawing = new WeakMap<Session, AbortController>();

const objectOf = ({ document }: Session): Ref | undefined => objectOnShow(document.steps, document.bookmark);

function oldState(session: Session): { readonly shown?: SceneRequest & { readonly key: string } } {
  const [{ tabs, keys, shortcuts, ...state }, object] = [stateOf(session, ''), objectOf(session)];
  if (!object) return { ...state, shown: undefined };
  const makers = ancestryOf(state.steps, object).map(({ step }) => step);
  const steps = state.steps.map((step) => (makers.includes(step.name) ? step : { ...step, controls: {} }));
  const own = tabs[steps.find(({ name }) => name === object.step)?.outputs[object.port] ?? ''];
  const { tab, settings } = viewOnShow(own, state.bookmark.choices[refKey(object)]);
  const key = sha256(JSON.stringify([keys[refKey(object)], tab.id, settings])).slice(0, 24);
  const shown = {
    object,
    tabs: own.map(({ id, title }) => ({ id, title })),
    view: tab.id,
    params: tab.params,
    settings,
    key,
  };
  return { ...state, ...{ steps }, shown };
}

function shownIn(session: Session): SceneRequest & { readonly key: string } {
  const { shown } = oldState(session);
  if (!shown) throw new UsageError('There is nothing to show. Open a file.');
  return shown;
}

function translate(session: Session, edit: OldEdit): Edit {
  const names = session.document.steps.map(({ name }) => name);
  if (edit.op === 'show') return { ...edit, op: 'bookmark', object: edit.object ?? shownIn(session).object };
  if (edit.op === 'open') return { ...edit, replace: true };
  if (edit.op === 'retry') return { op: 'retry', names };
  if (edit.op === 'cancel') {
    drawing.get(session)?.abort(new SluiceError('It was cancelled.'));
    drawing.delete(session);
    return { op: 'cancel', names: names.filter((name) => session.runner.progressOf(name)?.status === 'running') };
  }
  const on = edit.on ?? objectOf(session);
  return { ...edit, on, view: on && session.document.bookmark.choices[refKey(on)]?.view } as Edit;
}

export const RELEASED_ROUTES: Readonly<Record<string, SessionRoute>> = {
  'GET /state': {
    summary: 'The steps and what is on show. With ?after=VERSION, it waits for a change.',
    handle: (session, { query, signal }) =>
      session.changeFrom(Number(query.get('after')), signal).then(() => oldState(session)),
  },
  'POST /edit': {
    summary: 'Changes the steps, or what is on show.',
    takes: editSchema({ show: [], cancel: [], retry: [] }),
    async handle(session, { body, request }: Exchange<OldEdit>) {
      const { turn } = await session.edit(translate(session, body), { author: '', request });
      if (turn) await session.edit({ op: 'bookmark', ...turn }, { author: '', request });
      return oldState(session);
    },
  },
  'GET /picture': {
    summary: 'The view that is on show, as HTML. It runs the steps that lead to it.',
    async handle(session, { request }) {
      const [shown, stop] = [shownIn(session), drawing.get(session) ?? new AbortController()];
      drawing.set(session, stop);
      const { blocks, key, title, messages, settings, suggestions } = await session.scenes.of(shown, {
        request,
        signal: stop.signal,
      });
      // Programs find a picture's parts by the key of its state.
      session.scenes.alias(shown.key, key);
      return { key: shown.key, title, html: sceneHtml(blocks, shown.key), messages, settings, suggestions };
    },
  },
  'POST /rows/{name}': { ...ROWS, summary: 'A page of a large table.' },
  'GET /points/{name}': { ...POINTS, summary: "A scatter chart's typed arrays." },
  'GET /offers': {
    summary: 'The steps and formats that take the object on show.',
    handle(session) {
      const { topics, formats } = offersOf(session, objectOf(session));
      const withWords = topics.map(({ heading, steps }) => ({
        heading,
        steps: steps.map(({ texts, ...step }) => ({ ...step, words: texts.join(' ') })),
      }));
      return { topics: withWords, formats };
    },
  },
  'POST /form': {
    summary: "A step's form, with choices from its inputs.",
    takes: record(NEW_STEP, 'use'),
    async handle(session, { body, request }: Exchange<FormRequest>) {
      const { preview, problem, ...form } = await formOf(session, { ...body, on: objectOf(session) }, request);
      if (problem) throw new SluiceError(problem);
      return {
        ...form,
        preview: preview && { html: sceneHtml(preview.blocks, 'preview'), detected: preview.detected },
      };
    },
  },
  'POST /export': {
    ...EXPORT,
    summary: 'A workflow file, a report, a workspace or the object on show.',
    handle: (session, exchange: Exchange<ExportRequest>) =>
      EXPORT.handle(session, {
        ...exchange,
        body: { object: objectOf(session), choices: session.document.bookmark.choices, ...exchange.body },
      }),
  },
};
