import { formatValue } from 'sluice-pm/sdk';
import type { AlignmentSummary } from './alignments.js';

const percent = (share: number) => formatValue(share, 'percent');

/** What fitness and precision say of a model, for a reader who knows neither word. */
export function qualitySentence(
  { fitness, fitting, cases, unfinished }: AlignmentSummary,
  precision: number | null,
): string {
  if (fitness === null) return 'No case was aligned, so nothing can be said of the model.';
  const exact = `${percent(fitting / (cases - unfinished))} of the cases follow it exactly`;
  const covers =
    fitting === cases - unfinished
      ? 'every case follows it exactly (fitness 100%)'
      : `it accounts for ${percent(fitness)} of what happened (fitness), and ${exact}`;
  if (precision === null)
    return `As for this model, ${covers}. Without precision, that may only mean that it allows a lot.`;
  const allows = `Of the next steps that it allows, ${percent(precision)} are really taken at that point by some case (precision).`;
  return `${verdict(fitness, precision)}: ${covers}. ${allows}`;
}

function verdict(fitness: number, precision: number): string {
  if (precision < 0.5) {
    return fitness < 0.8
      ? 'This model describes the log poorly'
      : 'This model allows far more than the log shows, so fitting it says little';
  }
  if (fitness < 0.8) return 'This model leaves out much of what the log shows';
  if (precision < 0.8) return 'This model covers the log, but also allows paths that no case takes';
  return fitness < 0.95
    ? 'This model shows the main paths of the log, and little else'
    : 'This model describes the log closely';
}
