import type { IncomingMessage } from 'node:http';
import { validatorOf } from '../document/schemas.js';
import { parseJson } from '../files/json.js';
import { LIMITS } from './limits.js';
import { HttpError } from './route.js';

/** A request's bytes. One that declares too many is refused before any is read. */
export async function* limited(incoming: IncomingMessage, most: number): AsyncGenerator<Buffer> {
  const tooLarge = new HttpError(413, `That is larger than ${most / (1 << 20)} MB, which is the limit.`);
  if (Number(incoming.headers['content-length']) > most) throw tooLarge;
  let size = 0;
  for await (const piece of incoming.iterator({ destroyOnReturn: false })) {
    size += piece.length;
    if (size > most) throw tooLarge;
    yield piece;
  }
}

export async function readJson(incoming: IncomingMessage, schema: object): Promise<unknown> {
  const pieces: Buffer[] = [];
  for await (const piece of limited(incoming, LIMITS.body)) pieces.push(piece);
  const body = parseJson(Buffer.concat(pieces).toString());
  if (body === undefined) throw new HttpError(400, 'The body is not JSON.');
  const validate = await validatorOf(schema);
  if (validate(body)) return body;
  const [{ instancePath, message, params }] = validate.errors ?? [];
  throw new HttpError(
    400,
    `The body${instancePath.replaceAll('/', '.')} ${message}${params.additionalProperty ? `: ${params.additionalProperty}` : ''}.`,
  );
}
