// Who gets in: only a request to this server's own name, from no other site, with the token.
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { sha256 } from '../objects/digest.js';
import { HttpError } from './route.js';

export const SAFETY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self' blob:; style-src 'self'; style-src-attr 'unsafe-inline'; connect-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

function urlOf(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/**
 * A site can point a name of its own at this machine, and so only known names pass. It cannot do that with an address,
 * nor with `localhost`.
 */
export function checkSite({ headers }: IncomingMessage, names: readonly string[]): void {
  const host = /^[\w.:[\]-]+$/.test(headers.host ?? '') ? urlOf(`http://${headers.host}`) : undefined;
  const name = host?.hostname.replace(/^\[|\]$/g, '') ?? '';
  if (!isIP(name) && name !== 'localhost' && !names.some((known) => known.replace(/:\d+$/, '') === name))
    throw new HttpError(403, 'This server does not answer to that name. Start it with --allow-host NAME.');
  if (headers.origin === undefined) return;
  const origin = urlOf(headers.origin);
  // Behind a proxy, the page's name need not be the one that the proxy calls.
  const isPublic = origin !== undefined && names.includes(origin.host);
  if (origin?.host !== host?.host && !isPublic)
    throw new HttpError(
      403,
      'Pages of other sites may not call this server. Behind a proxy, start it with --allow-host NAME:PORT.',
    );
}

export function checkToken({ headers }: IncomingMessage, token: string): void {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  if (!timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(token))))
    throw new HttpError(401, 'The token is missing or wrong. Send it as "Authorization: Bearer TOKEN".');
}
