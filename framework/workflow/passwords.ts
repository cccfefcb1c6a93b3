// Takes passwords out of addresses as soon as Sluice sees them, so that no message, record or history can hold one.
import type { Registry } from '../registry/registry.js';

type Params = Readonly<Record<string, unknown>>;

/** Each stands in texts as its key: `***`, `***2` and so on. */
const hidden = new Map<string, string>();

/** Data in whose text each password of an address that a plugin reads has been replaced by stars. */
export function hidePasswords<T>(registry: Registry, data: T): T {
  const schemes = [...registry.all.values()].flatMap((entry) => entry.schemes ?? []).join('|');
  const keep = (_: string, before: string, password: string): string => {
    const known = /^\*\*\*\d*$|^\$\{.*\}$/.test(password)
      ? password
      : [...hidden].find(([, each]) => each === password)?.[0];
    const key = known ?? `***${hidden.size > 0 ? hidden.size + 1 : ''}`;
    if (!known) hidden.set(key, password);
    return before + key;
  };
  const visit = (part: unknown): unknown => {
    if (typeof part === 'string') {
      if (!schemes || !part.includes('://')) return part;
      return part
        .replace(new RegExp(`((?:${schemes})://[^\\s:/'"]*:)(?!\\d+[/?])(\\S+)(?=@)`, 'gi'), keep)
        .replace(new RegExp(`((?:${schemes})://\\S*?[?&]password=)([^\\s&'"]+)`, 'gi'), keep);
    }
    if (Array.isArray(part)) return part.map(visit);
    const isPlain =
      typeof part === 'object' && part !== null && Object.getPrototypeOf(Object.getPrototypeOf(part) ?? {}) === null;
    return isPlain ? Object.fromEntries(Object.entries(part).map(([key, value]) => [key, visit(value)])) : part;
  };
  return visit(data) as T;
}

/**
 * The parameters for a step that may connect to the address in its first one. Stars from another process, as in a
 * record, leave the password to the environment.
 */
export function withPasswords({ schemes }: { readonly schemes?: readonly string[] }, params: Params): Params {
  if (!schemes) return params;
  const [[name, address]] = Object.entries(params);
  return { ...params, [name]: String(address).replace(/(?<=[:=])\*\*\*\d*/g, (key) => hidden.get(key) ?? '') };
}
