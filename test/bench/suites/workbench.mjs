// The workbench in a real browser, the server under load, and that neither slows the other commands' start.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, ROOT } from '../bench.mjs';
import { firstMapPainted, serve, TOKEN, timeMoves, withBrowser } from '../browser.mjs';

const LOG = 'bpic2012.xes.gz';
const [STARTS, REQUESTS, AT_ONCE] = [9, 2000, 25];
const SETTLE_MS = 1500;

export default async function workbench(bench) {
  const folder = join(bench.folder, 'workbench');
  mkdirSync(folder);
  copyFileSync(resolve(bench.data, 'logs', LOG), join(folder, LOG));
  copyFileSync(join(ROOT, 'docs/examples/example.xes'), join(folder, 'example.xes'));
  await withBrowser((browser) => inBrowser(bench, folder, browser));
  await underLoad(bench, folder);
  starting(bench, folder);
}

async function inBrowser(bench, folder, browser) {
  const [commands, firsts] = [[], []];
  let [server, page] = [];
  try {
    for (let start = 0; start < STARTS; start++) {
      await Promise.all([server?.stop(), page?.close()]);
      page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      // The browser goes on starting for a while after it has opened a window, which would slow either side.
      await sleep(SETTLE_MS);
      commands.push(bench.wall(process.execPath, [bench.command, 'run', `read ${LOG} | dfg`], folder));
      const begin = Date.now();
      server = await serve(bench, folder, ['ui', LOG], `home-${start}`);
      await page.goto(`${server.address}/#token=${TOKEN}`, { waitUntil: 'commit' });
      firsts.push(((await page.evaluate(firstMapPainted)) - begin) / 1000);
    }
    const command = median(commands);
    bench.row('read | dfg, against the time to the first map', { ours: command, theirs: median(firsts), atMost: 1.5 });
    await timeMoves(bench, page, command, 5);
    await page.getByRole('tab', { name: 'Dotted chart' }).click();
    const drawn = Number(await page.locator('canvas[data-drawn]').getAttribute('data-drawn'));
    const { result: events } = bench.sluice(
      `result = (await host.run('read', { file: ${bench.file(`logs/${LOG}`)} })).log.eventCount;`,
      {},
      1,
    );
    bench.row('dots drawn, against events', {
      ours: drawn,
      theirs: events,
      unit: '',
      agree: drawn === events,
      note: `${drawn} dots`,
    });
  } finally {
    await server?.stop();
  }
}

async function underLoad(bench, folder) {
  const chains = [
    'read example.xes | log-summary',
    'read example.xes | filter-variants top=3 | dfg',
    'read example.xes | inductive-miner noise=0.2 | token-replay',
    'read example.xes | filter-variants top=5 | variants',
  ];
  const expected = chains.map((chain) =>
    JSON.stringify(
      JSON.parse(
        spawnSync(process.execPath, [bench.command, 'run', chain, '--json'], { cwd: folder, env: bench.env }).stdout,
      ),
    ),
  );
  const server = await serve(bench, folder, ['serve', '--port', '0'], 'home-load');
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
  let wrong = 0;
  /** Gives the server's median memory in MB during the last quarter of the requests, since garbage comes and goes. */
  async function send(count) {
    let next = 0;
    const sizes = [];
    const client = async () => {
      while (next < count) {
        const which = next++ % chains.length;
        const response = await fetch(`${server.address}/api/run`, {
          method: 'POST',
          headers,
          body: JSON.stringify({ chain: chains[which] }),
        });
        if (JSON.stringify(await response.json()) !== expected[which]) wrong++;
        if (next > count * 0.75)
          sizes.push(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1]) / 1024);
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, client));
    return median(sizes);
  }
  try {
    // The first round starts the threads, and lets their heaps reach their working size.
    const before = await send(REQUESTS / 2);
    const start = performance.now();
    const after = await send(REQUESTS);
    const note = `${Math.round((REQUESTS * 1000) / (performance.now() - start))} a second`;
    bench.row('memory before and after 2,000 requests', {
      ours: before,
      theirs: after,
      unit: 'MB',
      atMost: 1.1,
      agree: wrong === 0,
      note,
    });
  } finally {
    await server.stop();
  }
}

function starting(bench, folder) {
  const released = join(bench.builtRelease(), 'dist/sluice.js');
  for (const args of [['list'], ['run', 'parse-tree "->(\'a\')"']]) {
    const pairs = Array.from({ length: 21 }, () =>
      [bench.command, released].map((command) => bench.wall(process.execPath, [command, ...args], folder)),
    );
    const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    bench.row(`sluice ${args[0]} starts, against release 0.1.0`, {
      ours,
      theirs,
      atLeast: 0.95,
      note: 'a twentieth is noise',
    });
  }
}
