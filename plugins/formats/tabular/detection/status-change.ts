import type { TextColumn } from '../sources/text-column.js';

const STATUS = '(status|state|stage|value|string)(name)?';
const OLD = new RegExp(`^(from|old|previous|prev|prior|former|last)${STATUS}$|^${STATUS}(from|old|before|previous)$`);
const NEW = new RegExp(`^(to|new|next|target|current)${STATUS}$|^${STATUS}(to|new|after|current)$`);

/** In a log of changes, the columns of the status before and after. The second may be called just "Status". */
export function statusChange(columns: readonly TextColumn[]): { before: TextColumn; after: TextColumn } | undefined {
  const named = (pattern: RegExp) =>
    columns.find(({ name }) => name.length < 60 && pattern.test(name.toLowerCase().replace(/[^a-z]/g, '')));
  const [before, after] = [named(OLD), named(NEW) ?? named(/^(status|state|stage)$/)];
  return before && after && { before, after };
}
