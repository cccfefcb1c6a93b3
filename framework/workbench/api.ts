// The page's calls to its server.
import type { Edit, SessionState } from '../session/board/protocol.js';

export class ServerError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const TOKEN_KEY = 'sluice-token';

/** Takes the token out of the address, where it would be seen and bookmarked. */
export function takeToken(given = new URLSearchParams(location.hash.slice(1)).get('token')): void {
  if (!given) return;
  sessionStorage.setItem(TOKEN_KEY, given);
  history.replaceState(null, '', location.pathname);
}

export async function call(path: string, init: RequestInit = {}): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/${path}`, { ...init, headers: token ? { authorization: `Bearer ${token}` } : {} });
  if (response.ok) return response;
  const { error = response.statusText } = await response.json().catch(() => ({}));
  throw new ServerError(response.status, error);
}

export const post = (path: string, body: unknown): Promise<Response> =>
  call(`workbench/${path}`, { method: 'POST', body: JSON.stringify(body) });

export async function ask<T>(path: string, body?: unknown): Promise<T> {
  return (await (body === undefined ? call(`workbench/${path}`) : post(path, body))).json();
}

/** Stores a file on the server under a name that is free, and gives that name. */
export async function upload(file: File): Promise<string> {
  const response = await call(`files/${encodeURIComponent(file.name)}?replace=false`, { method: 'PUT', body: file });
  return (await response.json()).name;
}

export const sendEdit = (edit: Edit): Promise<SessionState> => ask('edit', edit);

export const textOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
