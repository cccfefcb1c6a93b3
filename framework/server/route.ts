import type { IncomingMessage, ServerResponse } from 'node:http';
import type { RequestInfo } from '../../sdk/plugin/hooks.js';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** One request that has passed the guards. */
export interface Exchange<Body = unknown> {
  readonly body: Body;
  /** What stands in the place of the path's `{…}`. */
  readonly name: string;
  readonly query: URLSearchParams;
  readonly request: RequestInfo;
  /** Aborts when the client goes away. */
  readonly signal: AbortSignal;
  readonly incoming: IncomingMessage;
  readonly response: ServerResponse;
}

/** The server's routing, checking and OpenAPI description all come from these. */
export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** It may end in one `{name}`. */
  readonly path: string;
  /** A route without one is private to the workbench's page, and is left out of the description. */
  readonly summary?: string;
  /** The JSON Schema of its body, or `bytes` if it reads the body itself. */
  readonly takes?: object | 'bytes';
  readonly gives: object | 'bytes';
  readonly status?: number;
  /** Gives what to send as JSON, unless it has answered by itself. */
  handle(exchange: Exchange<never>): unknown;
}

/** JSON that is already text. */
export class JsonText {
  constructor(readonly text: string) {}
}
