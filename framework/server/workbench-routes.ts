// The routes of the workbench's own page.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PageRequest } from '../../sdk/view/page/table-pages.js';
import { sinkOf } from '../files/streams.js';
import { download } from '../session/board/downloads.js';
import { formOf, offersOf } from '../session/board/forms.js';
import { Pictures } from '../session/board/pictures.js';
import type { Edit, ExportWish, FormWish } from '../session/board/protocol.js';
import { Session } from '../session/board/session.js';
import { stateOf } from '../session/board/state.js';
import type { LiveEngine } from '../session/live-engine.js';
import { LIMITS } from './limits.js';
import { type Exchange, HttpError, type Route, record, TEXT } from './route.js';

export interface Desk {
  readonly session: Session;
  readonly pictures: Pictures;
}

/** A session for each user. Without a proxy that names them, there is one. */
export class Desks {
  private readonly desks = new Map<string, Desk>();

  constructor(private readonly live: LiveEngine) {}

  async of(user = ''): Promise<Desk> {
    const known = this.desks.get(user);
    const session = known?.session ?? new Session(this.live, user);
    const desk = known ?? { session, pictures: new Pictures(session) };
    this.desks.delete(user);
    this.desks.set(user, desk);
    for (const [name, old] of [...this.desks].slice(0, -LIMITS.sessions)) {
      old.session.close();
      this.desks.delete(name);
    }
    await session.ready;
    return desk;
  }

  close(): void {
    for (const { session } of this.desks.values()) session.close();
  }
}

const [OBJECT, FLAG, COUNT] = [{ type: 'object' }, { type: 'boolean' }, { type: 'integer', minimum: 0 }];
const REF = record({ step: TEXT, port: TEXT }, 'step', 'port');
const WISH = {
  use: TEXT,
  args: OBJECT,
  on: REF,
  apart: FLAG,
  name: TEXT,
  inputs: { ...OBJECT, additionalProperties: { anyOf: [REF, { type: 'null' }] } },
};
const CALL = record({ step: TEXT, args: OBJECT }, 'step');
const NEEDS = {
  add: ['use'],
  change: ['name', 'args'],
  switch: ['name', 'isOff'],
  remove: ['name'],
  act: ['action'],
  open: ['file'],
};
const EDIT = {
  ...record(
    {
      op: { enum: [...Object.keys(NEEDS), 'show', 'undo', 'redo', 'cancel', 'retry', 'example'] },
      action: { allOf: [CALL, record({ next: { type: 'array', items: CALL } })] },
      ...{ ...WISH, isOff: FLAG, isSlide: FLAG, object: REF, view: TEXT, settings: OBJECT, file: TEXT },
    },
    'op',
  ),
  allOf: Object.entries(NEEDS).map(([op, required]) => ({
    anyOf: [{ required }, { not: record({ op: { const: op } }) }],
  })),
};
const PAGE = record(
  {
    first: COUNT,
    size: { ...COUNT, maximum: 1000 },
    search: TEXT,
    tag: TEXT,
    sort: record({ column: COUNT, descending: FLAG }),
    expanded: { type: 'array' },
  },
  ...['first', 'size', 'search', 'expanded'],
);
const EXPORT = record({ what: { enum: ['workflow', 'report', 'workspace', 'object'] }, format: TEXT }, 'what');
const [LONGEST_WAIT_MS, PROGRESS_MS] = [20_000, 100];

export function workbenchRoutes(desks: Desks): Route[] {
  function route<Body>(
    signature: `${Route['method']} ${string}`,
    summary: string,
    handle: (desk: Desk, exchange: Exchange<Body>) => unknown,
    { takes, gives = OBJECT }: Partial<Route> = {},
  ): Route {
    const [method, path] = signature.split(' ') as [Route['method'], string];
    return {
      method,
      path: `/api/workbench${path}`,
      summary,
      takes,
      gives,
      handle: async (exchange) => handle(await desks.of(exchange.request.user), exchange),
    };
  }
  const gone = new HttpError(404, 'That picture is no longer kept. Open its tab again.');

  return [
    route(
      'GET /state',
      'The steps and what is on show. With ?after=VERSION, it waits for a change.',
      async ({ session }, { query, signal }) => {
        if (String(session.version) === query.get('after')) {
          const waiting = new AbortController();
          signal.addEventListener('abort', () => waiting.abort());
          // The pause gathers the many small changes of a step's progress.
          const change = once(session.events, 'change', waiting).then(() => sleep(PROGRESS_MS));
          await Promise.race([change, sleep(LONGEST_WAIT_MS, 0, waiting)]).catch(() => {});
          waiting.abort();
        }
        return stateOf(session);
      },
    ),
    route<Edit>(
      'POST /edit',
      'Changes the steps, or what is on show.',
      ({ session }, { body, request }) => session.edit(body, request).then(() => stateOf(session)),
      { takes: EDIT },
    ),
    route(
      'GET /picture',
      'The view that is on show, as HTML. It runs the steps that lead to it.',
      ({ pictures }, { request }) => pictures.current(request),
    ),
    route<PageRequest>(
      'POST /rows/{name}',
      'A page of a large table.',
      ({ pictures }, { name, body }) => {
        const part = pictures.part(name);
        if (!part || !('page' in part)) throw gone;
        return part.page(body);
      },
      { takes: PAGE },
    ),
    route(
      'GET /points/{name}',
      "A scatter chart's typed arrays.",
      ({ pictures }, { name, response }) => {
        const part = pictures.part(name);
        if (!part || 'page' in part) throw gone;
        response.writeHead(200, { 'content-type': 'application/octet-stream' }).end(part);
      },
      { gives: 'bytes' },
    ),
    route('GET /offers', 'The steps and formats that take the object on show.', ({ session }) => offersOf(session)),
    route<FormWish>(
      'POST /form',
      "A step's form, with choices from its inputs.",
      ({ session }, { body, request }) => formOf(session, body, request),
      { takes: record(WISH, 'use') },
    ),
    route<ExportWish>(
      'POST /export',
      'A workflow file, a report, a workspace or the object on show.',
      async ({ session }, { body, request, response }) => {
        response.setHeader('content-type', 'application/octet-stream');
        await download(session, body, sinkOf(response.write.bind(response)), request);
        response.end();
      },
      { takes: EXPORT, gives: 'bytes' },
    ),
  ];
}
