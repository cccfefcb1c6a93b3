// The private routes of the workbench's page. Each request names the object that it is about.
import { type Ref, titleOf } from '../document/document.js';
import { savedDocuments } from '../document/document-file.js';
import { CHOICES, COUNT, editSchema, FLAG, NEW_STEP, OBJECT, REF, record, TEXT } from '../document/schemas.js';
import { sinkOf } from '../files/streams.js';
import type { PageRequest } from '../renderer/table-pages.js';
import { prepareDownload } from '../session/downloads.js';
import { distributionOf, effectOf } from '../session/drafts.js';
import { listFolder } from '../session/folders.js';
import { formOf, offersOf } from '../session/forms.js';
import { stateOf } from '../session/page-state.js';
import type { EditAnswer, EditRequest, ExportRequest, FormRequest, Home, SceneRequest } from '../session/protocol.js';
import type { Session } from '../session/session.js';
import type { Sessions } from '../session/sessions.js';
import { type Exchange, HttpError, type Route } from './route.js';

/** A route that is given its user's session. */
export interface SessionRoute<Body = never> extends Partial<Pick<Route, 'summary' | 'takes' | 'gives'>> {
  handle(session: Session, exchange: Exchange<Body>): unknown;
}

const GONE = new HttpError(404, 'That picture is no longer kept. Open its tab again.');
const SORT = record({ column: COUNT, descending: FLAG });

export const ROWS: SessionRoute<PageRequest> = {
  takes: record(
    {
      first: COUNT,
      size: { ...COUNT, maximum: 1000 },
      search: TEXT,
      tag: TEXT,
      sort: SORT,
      expanded: { type: 'array' },
    },
    ...['first', 'size', 'search', 'expanded'],
  ),
  handle({ scenes }, { name, body }) {
    const part = scenes.part(name);
    if (!part || !('page' in part)) throw GONE;
    return part.page(body);
  },
};

export const POINTS: SessionRoute = {
  gives: 'bytes',
  handle({ scenes }, { name, response }) {
    const part = scenes.part(name);
    if (!part || 'page' in part) throw GONE;
    response.writeHead(200, { 'content-type': 'application/octet-stream' }).end(part);
  },
};

export const EXPORT: SessionRoute<ExportRequest> = {
  takes: record(
    { what: { enum: ['workflow', 'report', 'workspace', 'object'] }, format: TEXT, object: REF, choices: CHOICES },
    'what',
  ),
  gives: 'bytes',
  async handle(session, { body, request, response }) {
    const { leftOut, write } = await prepareDownload(session, body, request);
    response.setHeader('content-type', 'application/octet-stream');
    // A header has little room.
    response.setHeader(
      'x-left-out',
      encodeURIComponent(
        leftOut
          .map((text) => text.split(' ', 1))
          .join(', ')
          .slice(0, 1000),
      ),
    );
    await write(sinkOf(response.write.bind(response)));
    response.end();
  },
};

export const PAGE_ROUTES: Readonly<Record<string, SessionRoute>> = {
  'GET /state': {
    async handle(session, { query, signal }) {
      await session.changeFrom(Number(query.get('after')), signal);
      return stateOf(session, query.get('author') ?? '');
    },
  },
  'POST /edit': {
    takes: record(
      { edit: editSchema(), author: TEXT, seen: record({ id: TEXT, revision: COUNT }, 'id', 'revision') },
      ...['edit', 'author', 'seen'],
    ),
    async handle(session, { body: { edit, author, seen }, request }: Exchange<EditRequest>): Promise<EditAnswer> {
      const { turn, note } = await session.edit(edit, { author, seen, request });
      return { turn, note, state: stateOf(session, author) };
    },
  },
  'POST /scene': {
    takes: record({ object: REF, view: TEXT, settings: OBJECT }, 'object'),
    handle: ({ scenes }, { body, request, signal }: Exchange<SceneRequest>) => scenes.of(body, { request, signal }),
  },
  'POST /offers': {
    takes: record({ object: REF }),
    handle: (session, { body }: Exchange<{ object?: Ref }>) => offersOf(session, body.object),
  },
  'POST /form': {
    takes: record(NEW_STEP, 'use'),
    handle: (session, { body, request }: Exchange<FormRequest>) => formOf(session, body, request),
  },
  'POST /distribution': {
    takes: record({ ...NEW_STEP, param: TEXT }, 'use', 'param'),
    handle: (session, { body, request, signal }: Exchange<FormRequest & { param: string }>) =>
      distributionOf(session, body, { request, signal }),
  },
  'POST /effect': {
    takes: record(NEW_STEP, 'use'),
    handle: (session, { body, request, signal }: Exchange<FormRequest>) => effectOf(session, body, { request, signal }),
  },
  'POST /rows/{name}': ROWS,
  'GET /points/{name}': POINTS,
  'POST /export': EXPORT,
};

/** What the first screen lists. */
export function homeRoutes(sessions: Sessions): Route[] {
  async function home({ request }: Exchange): Promise<Home> {
    const saved = await savedDocuments(sessions.live.root, request.user ?? '');
    const documents = saved.map(({ key, document, savedAt }) => ({
      key,
      name: titleOf(document),
      steps: document.steps.length,
      savedAt,
      seen: { id: document.id, revision: document.revision },
    }));
    return { documents, startsIn: sessions.startsIn };
  }
  return [
    { method: 'GET', path: '/api/page/home', gives: OBJECT, handle: home },
    {
      method: 'GET',
      path: '/api/page/folder/{name}',
      gives: OBJECT,
      handle: ({ name }) => listFolder(sessions.live.engine, name),
    },
  ];
}

/** `routes` go by their method and their path after `prefix`. */
export function sessionRoutes(
  sessions: Sessions,
  prefix: string,
  routes: Readonly<Record<string, SessionRoute>>,
): Route[] {
  return Object.entries(routes).map(([signature, { handle, gives = OBJECT, ...rest }]) => {
    const [method, path] = signature.split(' ') as [Route['method'], string];
    return {
      ...rest,
      method,
      path: prefix + path,
      gives,
      handle: async (exchange) =>
        handle(await sessions.of(exchange.request.user, exchange.query.get('document') ?? undefined), exchange),
    };
  });
}
