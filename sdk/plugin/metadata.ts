import type { Reference } from './reference.js';
import 'reflect-metadata/lite';
import type { Medium } from '../view/display.js';
import type { PluginKind } from './annotations.js';
import type { ObjectType } from './object-type.js';
import type { Params } from './params.js';
import type { InputPorts, OutputPorts } from './ports.js';
import type { ServiceToken } from './services.js';

/** All that any annotation can say, without its compile-time detail. */
export interface Annotation {
  readonly kind: PluginKind | 'service' | 'hook';
  readonly id: string;
  readonly summary: string;
  readonly description?: string;
  readonly topic?: string;
  readonly keywords?: readonly string[];
  readonly helper?: boolean;
  readonly volatile?: boolean;
  readonly schemes?: readonly string[];
  readonly references?: readonly Reference[];
  readonly examples?: readonly string[];
  readonly inputs?: InputPorts;
  readonly outputs?: OutputPorts;
  readonly params?: Params;
  readonly inject?: readonly ServiceToken[];
  readonly types?: readonly ObjectType[];
  readonly format?: string;
  readonly extensions?: readonly string[];
  readonly content?: RegExp;
  readonly preview?: string;
  readonly title?: string;
  readonly only?: Medium;
  readonly order?: number;
  readonly provides?: ServiceToken;
  readonly scope?: 'host' | 'run';
}

/** An annotated class. */
export type PluginClass = new (...services: never[]) => object;

// A string, so that every copy of the SDK in a process reads and writes the same entry.
const KEY = 'sluice:annotation';

export function annotate(annotation: Annotation): (target: object) => void {
  return (target) => Reflect.defineMetadata(KEY, annotation, target);
}

export function annotationOf(value: unknown): Annotation | undefined {
  return typeof value === 'function' ? Reflect.getOwnMetadata(KEY, value) : undefined;
}
