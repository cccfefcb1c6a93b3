import { type Action, type Block, type Format, formatValue } from 'sluice-pm/sdk';

/** A sentence or two on a log. None is made unless its figures bear it out. */
export interface Finding {
  readonly text: string;
  /** It keeps exactly the cases that the text counts. */
  readonly action?: Action;
  /** Blocks, or a result whose own view serves. */
  readonly evidence: object | Block[];
}

/** A share of events or cases below this is not worth a headline. */
export const NOTABLE = 0.01;

export const percent = (share: number): string => formatValue(share, 'percent');
export const keep = (label: string, args: Action['args'], cases: number | undefined): Action => ({
  label,
  step: 'filter-cases',
  args,
  cases,
});

/** A mean far above the median comes from a few long times, and alone would misdescribe the usual one. */
export function onAverage(mean: number, median: number, format: Format): string {
  const usual = mean > 2 * median ? ` (half take up to ${formatValue(median, format)})` : '';
  return `${formatValue(mean, format)} on average${usual}`;
}
