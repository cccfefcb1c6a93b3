import type { Measurable } from '../../sdk/plugin/params.js';
import { formatValue } from '../../sdk/view/format.js';
import type { ParamsSchema } from '../registry/declaration.js';

export type Extent = ReturnType<Measurable['extent']>;

export const extentOf = (object: object): Extent | undefined => (object as Partial<Measurable>).extent?.();

/** Whether a step is about keeping or removing, so that it is news if it keeps all. */
export const isSelecting = (params?: ParamsSchema): boolean =>
  Object.values(params?.properties ?? {}).some(({ negates }) => negates);

/** `843 of 900 cases`, by the first count that differs from the one before. */
export function extentText(now?: Extent, before?: Extent, saysAll = true): string | undefined {
  const nouns = Object.keys(now ?? {});
  if (!now || nouns.length === 0) return undefined;
  const counted = (count: number, noun: string): string =>
    `${formatValue(count)} ${count === 1 ? noun.replace(/s$/, '') : noun}`;
  const noun = nouns.find((each) => before && now[each] !== before[each]);
  if (before && !noun && !saysAll) return undefined;
  if (!before) return counted(now[nouns[0]], nouns[0]);
  return noun
    ? `${formatValue(now[noun])} of ${counted(before[noun], noun)}`
    : `all ${counted(now[nouns[0]], nouns[0])}`;
}
