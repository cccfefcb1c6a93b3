import { InputError } from 'sluice-pm/sdk';
import { type PairTimes, TemporalProfile } from './profile.js';

const FORMAT = 'sluice-temporal-profile';
const VERSION = 1;

export function profileText({ pairs, workingHours }: TemporalProfile): string {
  const clock = workingHours ? ` "workingHours": ${JSON.stringify(workingHours)},` : '';
  const lines = pairs.map((pair) => `  ${JSON.stringify(pair)}`);
  return `{"format": "${FORMAT}", "version": ${VERSION},${clock} "pairs": [\n${lines.join(',\n')}\n]}\n`;
}

export function parseProfile(file: string, text: string): TemporalProfile {
  const refuse = (problem: string, cure = 'Correct it, or write the profile again.') =>
    new InputError({ file }, problem, cure);
  let stored: { version?: number; pairs?: unknown; workingHours?: unknown } | null;
  try {
    stored = JSON.parse(text);
  } catch (error) {
    throw refuse(`it is not JSON (${(error as Error).message}).`);
  }
  if (!Array.isArray(stored?.pairs)) throw refuse('it is no temporal profile, because it has no list "pairs".');
  if ((stored.version ?? VERSION) > VERSION) throw refuse('a later release of Sluice wrote it.', 'Update Sluice.');
  const seen = new Set<string>();
  const pairs = stored.pairs.map((given: Partial<PairTimes> | null, at): PairTimes => {
    const { from, to, count = 0, mean = -1, stdev = -1 } = given ?? {};
    if (
      typeof from !== 'string' ||
      typeof to !== 'string' ||
      ![count, mean, stdev].every((value) => Number.isFinite(value) && value >= 0)
    ) {
      throw refuse(`pair ${at + 1} needs "from" and "to" as text, and "mean" and "stdev" as seconds from 0.`);
    }
    if (seen.add(JSON.stringify([from, to])).size <= at) throw refuse(`pair ${at + 1} repeats "${from}" to "${to}".`);
    return { from, to, count, mean, stdev };
  });
  return new TemporalProfile(pairs, typeof stored.workingHours === 'string' ? stored.workingHours : undefined);
}
