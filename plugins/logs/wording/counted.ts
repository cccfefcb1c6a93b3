import { formatValue } from 'sluice-pm/sdk';

/** A number with the words that agree with it: "1 case", "1,200 cases", or with both forms given, "1 case fits". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatValue(count)} ${count === 1 ? one : many}`;
}
