// The page's calls to its server.

export class ServerError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const LOST = 'The server does not answer. Your steps are saved, and come back when it is started again.';
const [TOKEN_KEY, AUTHOR_KEY] = ['sluice-token', 'sluice-author'];

/** Takes the token out of the address, where it would be seen and bookmarked. */
export function takeToken(given?: string): void {
  const address = new URLSearchParams(location.hash.slice(1));
  const token = given ?? address.get('token');
  if (!token) return;
  sessionStorage.setItem(TOKEN_KEY, token);
  address.delete('token');
  history.replaceState(null, '', address.size > 0 ? `#${address}` : location.pathname);
}

/** Tells this tab's edits from those of others, also after a reload. It is stored only in between, or a duplicated tab would share it. */
export const AUTHOR = sessionStorage.getItem(AUTHOR_KEY) ?? crypto.getRandomValues(new Uint32Array(2)).join('-');
sessionStorage.removeItem(AUTHOR_KEY);
addEventListener('pagehide', () => sessionStorage.setItem(AUTHOR_KEY, AUTHOR));

const tabs = new BroadcastChannel(TOKEN_KEY);
const SHARING_MS = 300;

/** A link that is pasted into a new tab has no token, and gets it from a tab of this server that is open. */
export async function shareToken(): Promise<void> {
  await new Promise<void>((resolve) => {
    tabs.onmessage = ({ data }: MessageEvent<string>) => {
      const token = sessionStorage.getItem(TOKEN_KEY);
      if (data === '' && token) tabs.postMessage(token);
      if (data !== '' && !token) resolve(sessionStorage.setItem(TOKEN_KEY, data));
    };
    if (hasToken()) return resolve();
    tabs.postMessage('');
    setTimeout(resolve, SHARING_MS);
  });
}

export const hasToken = (): boolean => sessionStorage.getItem(TOKEN_KEY) !== null;

/** The key of the document that the page's calls are about. */
export const current = { document: '' };

export async function call(path: string, init: RequestInit = {}): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/${path}`, {
    ...init,
    headers: token ? { authorization: `Bearer ${token}` } : {},
  }).catch((error: unknown) => Promise.reject(init.signal?.aborted ? error : new ServerError(0, LOST)));
  if (response.ok) return response;
  const { error = response.statusText } = await response.json().catch(() => ({}));
  throw new ServerError(response.status, error);
}

export const post = (path: string, body: unknown, signal?: AbortSignal): Promise<Response> =>
  call(`page/${path}${path.includes('?') ? '' : `?document=${current.document}`}`, {
    method: 'POST',
    body: JSON.stringify(body),
    signal,
  });

export async function ask<T>(path: string, body: unknown, signal?: AbortSignal): Promise<T> {
  return (await post(path, body, signal)).json();
}

/** Stores a file on the server under a name that is free, unless it is there already, and gives that name. */
export async function upload(file: File): Promise<string> {
  const response = await call(`files/${encodeURIComponent(file.name)}?replace=false&reuse=true`, {
    method: 'PUT',
    body: file,
  });
  return (await response.json()).name;
}

export const textOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
