// Node's own server is enough for a table of routes. A framework would add a third of a second to each start.
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { isSluiceError, messageOf, SluiceError } from '../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import { StaleEdit } from '../document/history.js';
import { toJson } from '../files/json.js';
import { Refusal } from '../files/refusal.js';
import type { HostOptions } from '../runtime/engine.js';
import { LiveEngine } from '../session/live-engine.js';
import { Sessions } from '../session/sessions.js';
import { assetAt } from './assets.js';
import { readJson } from './bodies.js';
import { fileRoutes } from './file-routes.js';
import { checkSite, checkToken, SAFETY_HEADERS } from './guards.js';
import { LIMITS } from './limits.js';
import { openApi } from './openapi.js';
import { homeRoutes, PAGE_ROUTES, sessionRoutes } from './page-routes.js';
import { RELEASED_ROUTES } from './released-routes.js';
import { HttpError, JsonText, type Route } from './route.js';
import { runRoutes } from './run-routes.js';

export interface ServerOptions extends HostOptions {
  readonly root: string;
  readonly port: number;
  readonly host?: string;
  /** Without it, a random one is made, and is part of the address. */
  readonly token?: string;
  /** The names by which a proxy's users call it. */
  readonly allowHosts?: readonly string[];
  /** The header in which a proxy names the signed-in user. */
  readonly userHeader?: string;
  /** In megabytes. */
  readonly maxUpload?: number;
  /** In megabytes. */
  readonly maxResults?: number;
}

export interface Server {
  /** It holds the token only if that was made here. */
  readonly address: string;
  /** The address with the token. After a #, that reaches the page and no log. */
  readonly signedIn: string;
  readonly live: LiveEngine;
  readonly sessions: Sessions;
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { root, port, host = '127.0.0.1', allowHosts = [], userHeader, maxUpload = LIMITS.upload } = options;
  const token = options.token || randomBytes(24).toString('base64url');
  const names = [host, ...allowHosts].map((name) => name.toLowerCase().replace(/^\w+:\/\/|(:80|:443)?\/?$/g, ''));
  const live = await LiveEngine.start(root, options, (options.maxResults ?? LIMITS.results) * (1 << 20));
  const [sessions, closing] = [new Sessions(live, LIMITS.sessions), new AbortController()];
  const routes: Route[] = [
    ...runRoutes(live, closing.signal),
    ...fileRoutes(live, maxUpload * (1 << 20)),
    {
      method: 'GET',
      path: '/api/openapi.json',
      summary: 'This description.',
      gives: { type: 'object' },
      handle: () => openApi(routes),
    },
    ...sessionRoutes(sessions, '/api/workbench', RELEASED_ROUTES),
    ...sessionRoutes(sessions, '/api/page', PAGE_ROUTES),
    ...homeRoutes(sessions),
  ];

  const server = createServer({ headersTimeout: 20_000, requestTimeout: 3_600_000 }, async (incoming, response) => {
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.setHeader(name, value);
    try {
      checkSite(incoming, names);
      const [path, query] = (incoming.url ?? '').replace(/^\/+/, '/').split(/\?(.*)/s);
      const asset = incoming.method === 'GET' && assetAt(path);
      if (asset) return void response.writeHead(200, { 'content-type': asset.type }).end(asset.content);
      checkToken(incoming, token);
      const request = requestOf(incoming, userHeader);
      response.setHeader('x-request-id', request.id);
      const { route, name } = routeFor(routes, incoming.method, path);
      const gone = new AbortController();
      response.once(
        'close',
        () => response.writableFinished || gone.abort(new SluiceError('Its client has gone away.')),
      );
      const body = typeof route.takes === 'object' ? await readJson(incoming, route.takes) : undefined;
      const exchange = {
        body: body as never,
        name,
        query: new URLSearchParams(query),
        request,
        signal: gone.signal,
        incoming,
        response,
      };
      const result = await route.handle(exchange);
      if (!response.headersSent) sendJson(response, route.status ?? 200, result);
    } catch (error) {
      fail(incoming, response, error);
    }
  });
  server.maxConnections = LIMITS.connections;
  await once(server.listen(port, host), 'listening').catch(async (error: NodeJS.ErrnoException) => {
    await live.close();
    const problem = error.code === 'EADDRINUSE' ? 'another program has that port' : error.message;
    throw new SluiceError(
      `Sluice cannot listen on ${host}:${port}: ${problem}.\nChoose another with --port; 0 picks a free one.`,
    );
  });

  const shownHost = { '0.0.0.0': '127.0.0.1', '::': '[::1]' }[host] ?? (host.includes(':') ? `[${host}]` : host);
  const origin = `http://${shownHost}:${(server.address() as AddressInfo).port}`;
  const signedIn = `${origin}/#token=${encodeURIComponent(token)}`;
  return {
    ...{ address: options.token ? origin : signedIn, signedIn, live, sessions },
    async close() {
      server.close();
      server.closeAllConnections();
      closing.abort();
      sessions.close();
      await live.close();
    },
  };
}

function requestOf({ headers }: IncomingMessage, userHeader?: string): RequestInfo {
  const given = String(headers['x-request-id'] ?? '');
  const id = /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID();
  if (!userHeader) return { id };
  const user = headers[userHeader.toLowerCase()];
  if (typeof user !== 'string' || !user)
    throw new HttpError(401, `The header ${userHeader} is missing. Come through the proxy.`);
  return { id, user };
}

function routeFor(routes: readonly Route[], method: string | undefined, path: string): { route: Route; name: string } {
  const fitting = routes.filter((route) =>
    route.path.endsWith('{name}') ? path.startsWith(route.path.slice(0, -6)) : route.path === path,
  );
  const route = fitting.find((each) => each.method === method);
  if (!route && fitting.length > 0)
    throw new HttpError(405, `This route takes ${fitting.map((each) => each.method).join(' or ')}.`);
  if (!route) throw new HttpError(404, 'There is no such route. /api/openapi.json lists them.');
  try {
    return { route, name: decodeURIComponent(path.slice(route.path.replace('{name}', '').length)) };
  } catch {
    throw new HttpError(400, 'The path has a % that stands for no character.');
  }
}

function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' });
  response.end(value instanceof JsonText ? value.text : toJson(value));
}

function fail(incoming: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  const status = statusOf(error);
  if (status === 401) response.setHeader('www-authenticate', 'Bearer');
  if (status === 429) response.setHeader('retry-after', '5');
  if (!incoming.complete) {
    // A client that is still sending gets a moment to read the refusal, and no time to send the rest.
    incoming.resume();
    setTimeout(() => incoming.complete || incoming.destroy(), 2000).unref();
  }
  sendJson(response, status, { error: messageOf(error) });
}

function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof StaleEdit) return 409;
  for (let cause = error; cause; cause = (cause as Error).cause) if (cause instanceof Refusal) return 403;
  return isSluiceError(error) ? (error.exitCode === 2 ? 400 : 422) : 500;
}
