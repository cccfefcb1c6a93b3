// Runs the suites in suites/. Each times Sluice and a peer on the same files, in fresh processes, and compares results.
import { existsSync, readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Bench } from './bench.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    release: { type: 'string', default: process.env.SLUICE_RELEASE ?? '' },
    python: { type: 'string', default: process.env.PYTHON ?? 'python3' },
    data: { type: 'string', default: '../shared/reference' },
    runs: { type: 'string', default: '3' },
  },
});
const suites = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const unknown = positionals.find((name) => !suites.includes(name));
if (unknown || !existsSync(values.data)) {
  console.error(
    unknown
      ? `There is no suite "${unknown}". Choose from: ${suites.join(', ')}.`
      : `The reference data is not at ${values.data}. Give its folder with --data.`,
  );
  process.exit(2);
}

const bench = new Bench({ ...values, runs: Number(values.runs) });
const lacking = ['pm4py', 'r4pm', 'ebi', 'polars'].filter((module) => !bench.has(module));
if (lacking.length > 0)
  console.log(`${values.python} lacks ${lacking.join(', ')}, so some rows have no ratio. Name another with --python.`);
try {
  for (const name of positionals.length > 0 ? positionals : suites) {
    console.log(`\n${name}`);
    try {
      await (await import(`./suites/${name}.mjs`)).default(bench);
    } catch (error) {
      // The other suites still have something to say.
      console.log(`  It failed: ${error.stderr || error.stack}`);
      bench.misses.push(`the suite ${name}`);
    }
  }
} finally {
  bench.close();
}
console.log(
  bench.misses.length > 0
    ? `\nMissed: ${bench.misses.join('; ')}`
    : '\nNo measured ratio missed its target, and no result differed.',
);
process.exitCode = bench.misses.length > 0 ? 1 : 0;
