import { SluiceError } from '../../sdk/plugin/errors.js';
import { type Annotation, annotationOf } from '../../sdk/plugin/metadata.js';
import { lineageOf, type ObjectType } from '../../sdk/plugin/object-type.js';
import { portType } from '../../sdk/plugin/ports.js';
import type { Reference } from '../../sdk/plugin/reference.js';
import type { Medium } from '../../sdk/view/display.js';

/** The JSON Schema of one parameter. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema | readonly Schema[];
  readonly [keyword: string]: unknown;
}

/** The JSON Schema of all of a plugin's parameters. */
export interface ParamsSchema {
  readonly type: 'object';
  readonly properties: Readonly<Record<string, Schema>>;
  readonly required: readonly string[];
}

/** An annotation as JSON: all that the host knows of a plugin before loading it. */
export interface Declaration {
  readonly id: string;
  readonly kind: Annotation['kind'];
  readonly summary: string;
  readonly description?: string;
  readonly topic?: string;
  readonly keywords?: readonly string[];
  readonly helper?: boolean;
  readonly volatile?: boolean;
  readonly schemes?: readonly string[];
  readonly references?: readonly Reference[];
  readonly examples?: readonly string[];
  /** Type ids by port. */
  readonly inputs: Readonly<Record<string, string>>;
  /** The inputs that may stay unbound. */
  readonly optional?: readonly string[];
  readonly outputs: Readonly<Record<string, string>>;
  readonly params: ParamsSchema;
  readonly inject?: readonly string[];
  readonly format?: string;
  readonly extensions?: readonly string[];
  readonly content?: { readonly source: string; readonly flags: string };
  readonly preview?: string;
  readonly title?: string;
  readonly only?: Medium;
  readonly order?: number;
  readonly provides?: string;
  readonly scope?: 'host' | 'run';
  /** Set on a built-in plugin that came after the first release, and so gives way to an outside one. */
  readonly yields?: boolean;
  /** Set if it runs as a process. `module` is then a Python file, or the YAML file that declares a program. */
  readonly language?: 'python' | 'program';
  readonly program?: Program;
  /** The module that holds the class, relative to the registry file, and the class's name in it. */
  readonly module: string;
  readonly export: string;
}

/** How a program is started. */
export interface Program {
  readonly command: readonly string[];
  /** The format of each port's file. */
  readonly formats: Readonly<Record<string, string>>;
}

/** A type's ancestors, nearest first, and a plugin whose module holds its class. */
export interface TypeDeclaration {
  readonly extends: readonly string[];
  readonly plugin: string;
  /** The JSON Schema of its JSON, if its class states one. */
  readonly schema?: object;
}

export const REGISTRY_VERSION = 1;

export interface Shortcut {
  readonly label: string;
  readonly step: string;
  readonly on: string;
  /** An optional input to bind by default. */
  readonly wants?: string;
  readonly group?: string;
}

/** What helps users find their way among the built-in plugins. It comes from plugins/guide.json. */
export interface Guide {
  /** Each topic's heading, in the order in which they are listed. */
  readonly topics: Readonly<Record<string, string>>;
  /** Everyday words for types, beside the names of their ports. */
  readonly words: Readonly<Record<string, string>>;
  /** The steps to suggest first, best first. */
  readonly recommended: readonly string[];
  /** By heading: the steps that the workbench offers at once on objects of a type, each perhaps at a group of its form. */
  readonly shortcuts?: Readonly<Record<string, readonly Shortcut[]>>;
  /** The format of a stream that no importer recognises. */
  readonly plainFormat?: string;
  /** By type: the step that makes one object of two, when `read` is given several files. */
  readonly joins?: Readonly<Record<string, string>>;
}

/** The content of a `registry.json`. */
export interface RegistryData {
  readonly version: number;
  readonly plugins: readonly Declaration[];
  readonly types: Readonly<Record<string, TypeDeclaration>>;
  readonly guide?: Guide;
}

/** Declares every annotated class that some modules export. Modules are given by their path in the registry. */
export function declareModules(modules: Iterable<readonly [string, object]>): RegistryData {
  const plugins: Declaration[] = [];
  const types: Record<string, TypeDeclaration> = {};
  const seen = new Set<Annotation>();
  for (const [module, exports] of modules) {
    for (const [name, value] of Object.entries(exports)) {
      const annotation = annotationOf(value);
      if (!annotation || seen.has(annotation)) continue;
      seen.add(annotation);
      checkAnnotation(annotation, name);
      plugins.push({ ...declare(annotation), module, export: name });
      for (const type of typesOf(annotation)) {
        types[type.typeId] ??= {
          extends: lineageOf(type).slice(1),
          plugin: annotation.id,
          schema: Object.hasOwn(type, 'jsonSchema') ? type.jsonSchema : undefined,
        };
      }
    }
  }
  return JSON.parse(JSON.stringify({ version: REGISTRY_VERSION, plugins, types }));
}

/** Every type that an annotation mentions, with the parts of their codecs. */
export function typesOf({ inputs = {}, outputs = {}, types = [] }: Annotation): ObjectType[] {
  const found = new Set([...Object.values(outputs), ...Object.values(inputs).map(portType), ...types]);
  for (const type of found) for (const part of type.codec?.parts ?? []) found.add(part);
  return [...found];
}

function declare(annotation: Annotation): Omit<Declaration, 'module' | 'export'> {
  const { id, kind, summary, description, examples, format, extensions, content, only, order, scope } = annotation;
  const { topic, keywords, helper, references, preview, title, volatile, schemes } = annotation;
  const inputs = Object.entries(annotation.inputs ?? {});
  const optional = inputs.filter(([, port]) => !('typeId' in port)).map(([name]) => name);
  const properties = annotation.params ?? {};
  const required = Object.keys(properties).filter(
    (name) => !(Symbol.for('TypeBox.Optional') in properties[name]) && properties[name].default === undefined,
  );
  return {
    ...{ id, kind, summary, description, topic, keywords, helper, references, examples },
    inputs: Object.fromEntries(inputs.map(([name, port]) => [name, portType(port).typeId])),
    optional: optional.length ? optional : undefined,
    outputs: Object.fromEntries(Object.entries(annotation.outputs ?? {}).map(([name, type]) => [name, type.typeId])),
    params: { type: 'object', properties, required },
    inject: annotation.inject?.map((token) => token.serviceId),
    ...{
      format,
      extensions,
      content: content && { source: content.source, flags: content.flags.replace(/[gy]/g, '') },
    },
    ...{ volatile, schemes, preview, title, only, order, provides: annotation.provides?.serviceId, scope },
  };
}

export const PLUGIN_ID = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;

/** A single-file plugin is compiled without a type check, so the rules of the annotations are enforced here too. */
function checkAnnotation(annotation: Annotation, className: string): void {
  const problem = problemOf(annotation);
  if (problem) throw new SluiceError(`The annotation of ${className} is wrong: ${problem}.`);
}

export function problemOf(annotation: Annotation): string | undefined {
  const { id, kind, summary, inputs = {}, outputs = {}, params = {}, format, extensions } = annotation;
  if (typeof id !== 'string' || !PLUGIN_ID.test(id)) return 'its id must be lower-case words joined by hyphens';
  if (typeof summary !== 'string' || !summary) return 'it needs a summary';
  for (const [name, port] of [...Object.entries(inputs), ...Object.entries(outputs)]) {
    const type = port && (typeof port === 'object' || typeof port === 'function') ? portType(port) : undefined;
    if (!type || !Object.hasOwn(type, 'typeId'))
      return `the type of "${name}" must be a class with its own static typeId`;
  }
  for (const [name, schema] of Object.entries(params)) {
    if (typeof schema !== 'object' || !schema) return `the parameter "${name}" needs a schema, such as Type.Number()`;
    if (name in inputs) return `"${name}" is both an input and a parameter`;
  }
  const [inputCount, outputCount] = [Object.keys(inputs).length, Object.keys(outputs).length];
  if (kind === 'service') return annotation.provides?.serviceId ? undefined : 'it must say which token it provides';
  if (kind !== 'hook' && outputCount === 0) return 'it needs an output';
  if ((kind === 'converter' || kind === 'view') && (inputCount !== 1 || outputCount !== 1)) {
    return `a ${kind} has exactly one input and one output`;
  }
  if (kind !== 'importer' && kind !== 'exporter') return undefined;
  if (kind === 'exporter' && inputCount === 0) return 'an exporter needs an input';
  if (!format || !extensions?.length || extensions.some((extension) => !/^\.[^A-Z]+$/.test(extension))) {
    return 'it needs a format, and extensions in lower case with their dot';
  }
  const taken = ['file', 'format', 'entry'].find((name) => name in params || name in inputs);
  return taken && `the name "${taken}" belongs to read and write`;
}
