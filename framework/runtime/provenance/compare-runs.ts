import { toJson } from '../../files/json.js';
import type { FileHashes, StepRecord } from './record.js';

/** How a run compares with its record. */
export interface Comparison {
  /** Whether every input and every result is the same. */
  readonly same: boolean;
  /** The inputs, parameters and results that differ, one sentence each. */
  readonly differences: readonly string[];
  /** The packages and plugin files whose version or code differs. That alone is no difference in the result. */
  readonly changedCode: readonly string[];
}

export function compareRuns(recorded: readonly StepRecord[], repeated: readonly StepRecord[]): Comparison {
  const [inputs, results, changedCode] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const unmatched = [...repeated];
  for (const before of recorded) {
    // By label, so that a release that plans a chain differently still compares the written steps.
    const match = unmatched.findIndex(({ label, plugin }) => label === before.label && plugin.id === before.plugin.id);
    if (match < 0) {
      results.add(`${before.label}: ${before.plugin.id} did not run this time.`);
      continue;
    }
    const [now] = unmatched.splice(match, 1);
    for (const line of inputDifferences(before, now)) inputs.add(line);
    for (const line of resultDifferences(before, now)) results.add(line);
    const { package: name, version, code } = now.plugin;
    if (version !== before.plugin.version) changedCode.add(`${name} was ${before.plugin.version} and is ${version}.`);
    else if (code !== before.plugin.code) changedCode.add(`The code behind ${name} has changed.`);
  }
  for (const { label, plugin } of unmatched) results.add(`${label}: ${plugin.id} did not run in the recorded run.`);
  const differences = [...inputs, ...results];
  return { same: differences.length === 0, differences, changedCode: [...changedCode] };
}

function inputDifferences(before: StepRecord, now: StepRecord): string[] {
  const files = changedFiles(before.read, now.read).map((name) => {
    const change = now.read[name] === null ? 'is missing' : before.read[name] === null ? 'is new' : 'has changed';
    return `The input ${name} ${change}.`;
  });
  // A parameter that a later release added has no recorded value to differ from.
  const params = Object.keys(before.params)
    .filter((name) => toJson(before.params[name]) !== toJson(now.params[name]))
    .map((name) => `${now.label}: ${name} was ${toJson(before.params[name])} and is ${toJson(now.params[name])}.`);
  return [...files, ...params];
}

function resultDifferences(before: StepRecord, now: StepRecord): string[] {
  if (before.error && now.error) return [];
  if (now.error) return [`It fails now: ${now.error}`];
  if (before.error) return [`${now.label}: it failed in the recorded run, and succeeds now.`];
  const files = changedFiles(before.written, now.written).map((name) => `${now.label}: the file ${name} differs.`);
  const ports = Object.keys(before.outputs).filter((port) => before.outputs[port].hash !== now.outputs[port]?.hash);
  return files.length > 0 ? files : ports.map((port) => `${now.label}: its result "${port}" differs.`);
}

function changedFiles(before: FileHashes, now: FileHashes): string[] {
  return Object.keys({ ...before, ...now }).filter((name) => (before[name] ?? null) !== (now[name] ?? null));
}
