import { readFileSync } from 'node:fs';

/** The most memory that this process has held. On Linux, `maxRSS` would start from the size of the process that started it. */
export function peakMegabytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS / 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) / 1024;
}

/** For the programs that the benchmark writes. */
export const IMPORT_PEAK = `import { peakMegabytes } from ${JSON.stringify(import.meta.url)};`;
