import type { IncomingMessage } from 'node:http';
import type { Ajv, ValidateFunction } from 'ajv';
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

let ajv: Promise<Ajv> | undefined;
const validators = new WeakMap<object, ValidateFunction>();

export async function readJson(incoming: IncomingMessage, schema: object): Promise<unknown> {
  const pieces: Buffer[] = [];
  for await (const piece of limited(incoming, LIMITS.body)) pieces.push(piece);
  const body = parseJson(Buffer.concat(pieces).toString());
  if (body === undefined) throw new HttpError(400, 'The body is not JSON.');
  ajv ??= import('ajv').then((module) => new module.default.Ajv({ strict: false, meta: false, validateSchema: false }));
  const validate = validators.get(schema) ?? (await ajv).compile(schema);
  validators.set(schema, validate);
  if (validate(body)) return body;
  const [{ instancePath, message, params }] = validate.errors ?? [];
  throw new HttpError(
    400,
    `The body${instancePath.replaceAll('/', '.')} ${message}${params.additionalProperty ? `: ${params.additionalProperty}` : ''}.`,
  );
}
