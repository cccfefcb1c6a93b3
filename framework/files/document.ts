import { Ajv, type ErrorObject } from 'ajv';
import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { describePlace, messageOf, UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';

export type Path = readonly (string | number)[];

/** A YAML or JSON file that has been checked against its schema, and knows the line of each of its parts. */
export interface Document<T> {
  readonly data: T;
  placeOf(path: Path): string;
  errorAt(path: Path, problem: string): UsageError;
}

export const MAX_DOCUMENT_LENGTH = 1 << 20;

export function readDocument<T>(file: string, source: string, schema: object): Document<T> {
  const refuse = (line: number | undefined, problem: string): UsageError =>
    new UsageError(`${describePlace({ file, line })}: ${problem}`);
  if (source.length > MAX_DOCUMENT_LENGTH) throw refuse(undefined, 'it is longer than 1 MB, which is the limit.');
  const lineCounter = new LineCounter();
  const yaml = parseDocument(source, { lineCounter, prettyErrors: false, merge: true });
  const [fault] = yaml.errors;
  if (fault) throw refuse(lineCounter.linePos(fault.pos[0]).line, `${fault.message}.${syntaxCure(fault.code)}`);

  const lineOf = (path: Path): number => {
    const parent = yaml.getIn(path.slice(0, -1), true);
    const key = isMap(parent) && parent.items.find((pair) => isScalar(pair.key) && `${pair.key}` === `${path.at(-1)}`);
    const node = key ? key.key : yaml.getIn(path, true);
    if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  const errorAt = (path: Path, problem: string): UsageError => refuse(lineOf(path), problem);
  let data: unknown;
  try {
    data = JSON.parse(JSON.stringify(yaml.toJS() ?? {}));
  } catch (error) {
    throw refuse(undefined, `its aliases cannot be resolved: ${messageOf(error).split('\n')[0]}`);
  }
  const validate = new Ajv({
    strict: false,
    verbose: true,
    allErrors: true,
    meta: false,
    validateSchema: false,
  }).compile(schema);
  if (!validate(data)) throw errorAt(...explain(validate.errors ?? []));
  return { data: data as T, placeOf: (path) => describePlace({ file, line: lineOf(path) }), errorAt };
}

function syntaxCure(code: string): string {
  if (code === 'TAB_AS_INDENT') return '\nIndent with spaces.';
  if (code === 'DUPLICATE_KEY') return '\nGive each one a name of its own.';
  return '\nCheck the indentation, and put quotes round a value that starts with @ or holds ": " or braces.';
}

const SHAPES: Readonly<Record<string, string>> = {
  object: 'a map of names to values',
  array: 'a list',
  string: 'text',
};

function explain(errors: readonly ErrorObject[]): [Path, string] {
  // A misspelt key is the likelier cause of a missing one.
  const error = errors.find(({ keyword }) => keyword === 'additionalProperties') ?? errors[0];
  const { keyword, params, parentSchema, propertyName } = error;
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((part) => part.replaceAll('~1', '/').replaceAll('~0', '~'));
  const subject = path.length > 0 ? `"${path.join('.')}"` : 'the file';
  if (keyword === 'additionalProperties') {
    const [key, known] = [params.additionalProperty, Object.keys(parentSchema?.properties ?? {})];
    return [
      [...path, key],
      `${subject} has no key "${key}".${didYouMean(key, known)}\nIts keys are: ${known.join(', ')}.`,
    ];
  }
  if (propertyName !== undefined) return [[...path, propertyName], `"${propertyName}" must be ${parentSchema?.title}.`];
  if (keyword === 'required') return [path, `${subject} needs the key "${params.missingProperty}".`];
  if (keyword === 'const') return [path, `${subject} must be ${params.allowedValue} for this release of Sluice.`];
  if (keyword === 'enum') return [path, `${subject} must be one of: ${params.allowedValues.join(', ')}.`];
  if (keyword === 'pattern') return [path, `${subject} must be ${parentSchema?.title}.`];
  if (keyword !== 'type') return [path, `${subject} ${error.message}.`];
  const shapes = [params.type].flat().map((type: string) => SHAPES[type] ?? `a ${type}`);
  return [path, `${subject} must be ${shapes.join(', or ')}.`];
}
