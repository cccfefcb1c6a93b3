import { Ajv } from 'ajv';
import { SluiceError } from '../../sdk/plugin/errors.js';
import { DISPLAY_SCHEMA } from './display-schema.js';

const validate = new Ajv({
  strict: false,
  meta: false,
  validateSchema: false,
  strictNumbers: false,
  verbose: true,
}).compile(DISPLAY_SCHEMA);

/** Throws if a display cannot be drawn, and names the plugin that made it and the field. */
export function checkDisplay(plugin: string, display: object): void {
  if (validate(display)) return;
  const [{ instancePath, keyword, params, data }] = validate.errors ?? [];
  const path = `${instancePath}${keyword === 'required' ? `/${params.missingProperty}` : ''}`;
  const field = path
    .replace(/\/(\d+)/g, '[$1]')
    .replaceAll('/', '.')
    .slice(1);
  const found =
    typeof data === 'object' && data
      ? `${Array.isArray(data) ? 'a list' : 'an object'}`
      : (JSON.stringify(data) ?? 'missing');
  const wanted =
    keyword === 'enum' ? `one of ${params.allowedValues.join(', ')}` : `of type ${[params.type].flat()[0]}`;
  const problem = keyword === 'required' ? 'is missing' : `must be ${wanted}, but is ${found}`;
  throw new SluiceError(`The display of "${plugin}" is wrong: ${field} ${problem}.`);
}
