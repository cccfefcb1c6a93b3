// A sweep on one and on two queue workers, and what a step and a megabyte cost on the way.
import { spawnSync } from 'node:child_process';
import { freePort, started, startRedis } from '../../support/redis.mjs';
import { longSweep } from './host.mjs';

export default async function queue(bench) {
  if (spawnSync('redis-server', ['--version']).status !== 0) return console.log('  redis-server was not found.');
  const port = await freePort();
  const options = { queue: `redis://127.0.0.1:${port}`, jobs: 4 };
  const running = [await startRedis(port, bench.folder)];
  const addWorker = async () => {
    const args = [bench.command, 'worker', '--queue', options.queue, '--jobs', '1'];
    running.push(await started(process.execPath, args, { env: bench.env }).until(/Serving/));
  };
  try {
    await addWorker();
    const one = bench.sluice(longSweep(bench), options);
    await addWorker();
    const two = bench.sluice(longSweep(bench), options);
    const agree = one.result === two.result && one.result === bench.sluice(longSweep(bench), {}, 1).result;
    bench.row('a long sweep, two queue workers to one', {
      ours: two.seconds,
      theirs: one.seconds,
      atLeast: 1.6,
      agree,
    });

    const steps = 400;
    const tiny = bench.sluice(
      `const texts = Array.from({ length: ${steps} }, (_, index) => \`"'a\${index}'"\`);
const before = process.cpuUsage();
await timed(() => host.chain(\`parse-tree {\${texts}}\`));
const { user, system } = process.cpuUsage(before);
result = (user + system) / 1000 / ${steps};`,
      options,
    );
    console.log(
      `  a step that does nothing: ${((tiny.seconds * 1000) / steps).toFixed(1)} ms, and ${tiny.result.toFixed(1)} ms of the client's processor`,
    );

    const megabytes = 80;
    const bulky = bench.sluice(
      `import { LogBuilder } from 'sluice-pm/sdk';
const builder = new LogBuilder();
for (let event = 0; event < ${(megabytes << 20) / 8}; event++, builder.endEvent()) builder.events.writer('x').float(Math.random());
builder.endCase();
const objects = { log: builder.finish() };
await timed(() => host.chain('sample-cases cases=0 seed={1,2} | log-summary', { objects }));`,
      options,
    );
    console.log(`  a log on its way to two workers: ${((bulky.seconds * 1000) / megabytes).toFixed(0)} ms for each MB`);
  } finally {
    for (const each of running.reverse()) await each.stop();
  }
}
