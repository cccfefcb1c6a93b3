import type { Measurable } from '../../sdk/plugin/params.js';
import { counted, formatValue } from '../../sdk/view/format.js';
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
  const sizeIn = (extent: Extent, noun: string): string => counted(extent[noun], noun.replace(/s$/, ''), noun);
  const noun = nouns.find((each) => before && now[each] !== before[each]);
  if (before && !noun && !saysAll) return undefined;
  if (!before) return sizeIn(now, nouns[0]);
  return noun ? `${formatValue(now[noun])} of ${sizeIn(before, noun)}` : `all ${sizeIn(now, nouns[0])}`;
}
