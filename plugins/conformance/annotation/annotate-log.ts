import type { EventLog, ReplayedLog } from 'sluice-pm/sdk';

/** The log with each finding as an attribute of its case, under the finding's name after `prefix`. */
export function annotatedLog(replayed: ReplayedLog, prefix: string): EventLog {
  const findings = new Map(
    replayed.diagnoses.map((diagnosis) => [diagnosis, Object.entries(replayed.findings(diagnosis))]),
  );
  // One key must have one type, even where a share happens to be 0 or 1.
  const fractional = new Set(
    replayed.findingColumns.filter(({ format }) => format === 'percent').map(({ key }) => key),
  );
  for (const entries of findings.values())
    for (const [key, value] of entries) if (typeof value === 'number' && !Number.isInteger(value)) fractional.add(key);
  const cases = replayed.cases();
  return replayed.log.edit({
    case(draft, { index }) {
      for (const [key, value] of findings.get(cases[index].diagnosis) ?? []) {
        if (typeof value === 'number' && fractional.has(key)) draft.put({ key: prefix + key, type: 'float', value });
        else draft.set(prefix + key, value ?? undefined);
      }
    },
  });
}
