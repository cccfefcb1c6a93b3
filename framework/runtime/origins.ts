import type { Hooks } from '../../sdk/plugin/hooks.js';
import { typeOf } from '../../sdk/plugin/object-type.js';

/** Where an object came from. */
export interface ObjectOrigin<T = object> {
  /** The file that its original was read from, as the user named it. */
  readonly file?: string;
  /** The steps that changed the original into it, first to last. */
  readonly filters: readonly { readonly id: string; readonly params: Readonly<Record<string, unknown>> }[];
  /** The object before any of those steps. */
  readonly original: T;
}

/** Follows objects through the steps that give the type that they take. An original lives as long as its offspring. */
export function followOrigins(hooks: Hooks): <T extends object>(object: T) => ObjectOrigin<T> {
  const origins = new WeakMap<object, ObjectOrigin>();
  const originOf = (object: object): ObjectOrigin => origins.get(object) ?? { filters: [], original: object };
  hooks.afterStep.tap('origins', ({ plugin, params, inputs, fileName }, { outputs = {} }) => {
    for (const output of Object.values(outputs)) {
      const input = Object.values(inputs).find((each) => typeOf(each)?.typeId === typeOf(output)?.typeId);
      if (plugin.kind === 'importer') origins.set(output, { file: fileName, filters: [], original: output });
      if (!input || input === output) continue;
      const before = originOf(input);
      origins.set(output, { ...before, filters: [...before.filters, { id: plugin.id, params }] });
    }
  });
  return originOf as never;
}
