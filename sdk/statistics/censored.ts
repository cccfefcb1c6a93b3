// Quantiles of durations of which some are still running, after Kaplan and Meier (1958).
import { quantiles } from './durations.js';

/**
 * The duration within which a share of all ends. Of four cases, one took 2 days, one 9, and two have run for 3 days so
 * far: the median is 9, not 3 or 5.5. It is NaN while too few have ended to tell.
 */
export function censoredQuantile(ended: Float64Array, running: Float64Array, share: number): number {
  if (running.length === 0) return quantiles(ended, [share])[0];
  const endings = ended.toSorted();
  const ages = running.toSorted();
  let surviving = 1;
  let younger = 0;
  for (let rank = 0; rank < endings.length; rank++) {
    while (ages[younger] < endings[rank]) younger++;
    surviving *= 1 - 1 / (endings.length - rank + ages.length - younger);
    // The margin is for rounding, where exactly that share has ended.
    if (surviving <= 1 - share + 1e-12) return endings[rank];
  }
  return Number.NaN;
}
