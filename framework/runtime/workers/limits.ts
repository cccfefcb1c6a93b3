import { SluiceError, UsageError } from '../../../sdk/plugin/errors.js';
import type { Limits } from '../../registry/config-schema.js';

export const MEGABYTE = 1 << 20;
/** A worker needs about half of this before any step runs. */
const LEAST_MEMORY = 32;

export function checkLimits(limits: Limits, jobs: number): Limits {
  const { timeout = 1, memory = LEAST_MEMORY } = limits;
  if (!(timeout > 0)) throw new UsageError('The timeout must be a number of seconds above 0.');
  if (!(memory >= LEAST_MEMORY)) throw new UsageError(`The memory limit must be ${LEAST_MEMORY} (megabytes) or more.`);
  if (!Number.isInteger(jobs) || jobs < 1) throw new UsageError('The number of jobs must be a whole number above 0.');
  return limits;
}

export function outOfTime(seconds: number): SluiceError {
  return new SluiceError(`It ran out of time: the limit is ${seconds} s.\nRaise --timeout, or give it less to do.`);
}

export function outOfMemory(bytes?: number): SluiceError {
  const limit = bytes === undefined ? '' : `: the limit is ${bytes / MEGABYTE} MB`;
  return new SluiceError(`It ran out of memory${limit}.\nRaise --memory, or give it less to do.`);
}
