// The workbench in a real browser, the server under load, and that neither slows the other commands' start.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { median, ROOT } from '../bench.mjs';

const LOG = 'bpic2012.xes.gz';
const TOKEN = 'a-token-for-the-benchmark';
const [STARTS, MOVES, REQUESTS, AT_ONCE] = [9, 20, 2000, 25];
const SETTLE_MS = 1500;

export default async function workbench(bench) {
  const folder = join(bench.folder, 'workbench');
  mkdirSync(folder);
  copyFileSync(resolve(bench.data, 'logs', LOG), join(folder, LOG));
  copyFileSync(join(ROOT, 'docs/examples/example.xes'), join(folder, 'example.xes'));
  const executablePath = spawnSync('sh', ['-c', 'command -v "$CHROMIUM" || command -v chromium'])
    .stdout.toString()
    .trim();
  if (executablePath) {
    const browser = await chromium.launch({ executablePath });
    await inBrowser(bench, folder, browser).finally(() => browser.close());
  } else console.log('  Chromium was not found.');
  await underLoad(bench, folder);
  starting(bench, folder);
}

/** A server with a home of its own, so that it finds no earlier session. */
async function serve(bench, cwd, args, home) {
  const env = { ...bench.env, SLUICE_HOME: join(bench.folder, home), SLUICE_TOKEN: TOKEN, BROWSER: 'true' };
  const child = spawn(process.execPath, [bench.command, ...args], { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await once(child.stdout, 'data');
  return { address: String(line).trim(), pid: child.pid, stop: () => child.kill() && once(child, 'close') };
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
    for (const [work, move] of Object.entries({ 'a slider': slide, 'a filter': filter })) {
      const seconds = [];
      for (let turn = 0; turn < MOVES; turn++) seconds.push(await move(page, turn));
      const ours = seconds.sort((a, b) => a - b)[MOVES * 0.9 - 1];
      bench.row(`${work} to its map, nine times in ten`, {
        ours,
        theirs: command,
        atLeast: 5,
        note: 'against read | dfg',
      });
    }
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

/** Runs in the page. Looking for the map in every frame would take processor time from the server. */
async function firstMapPainted() {
  await new Promise((resolve) => {
    const look = () => document.querySelector('.picture .node') && resolve();
    new MutationObserver(look).observe(document, { childList: true, subtree: true });
    look();
  });
  await new Promise(requestAnimationFrame);
  await new Promise(setTimeout);
  return Date.now();
}

/** The seconds from a DOM event on an element until a frame has been painted with another picture. */
function timeToPicture(locator, value) {
  return locator.evaluate(async (element, value) => {
    const frame = () => new Promise(requestAnimationFrame);
    const key = () => document.querySelector('[aria-busy=false] .picture')?.dataset.key;
    // A user's moves are at least this far apart.
    await new Promise((resolve) => setTimeout(resolve, 250));
    const [before, start] = [key(), performance.now()];
    if (value === undefined) element.click();
    else Object.assign(element, { value }).dispatchEvent(new Event('input', { bubbles: true }));
    while (!key() || key() === before) await frame();
    await new Promise(setTimeout);
    return (performance.now() - start) / 1000;
  }, value);
}

/** Each move goes to a value that no earlier one had. */
function slide(page, turn) {
  const name = turn % 2 ? 'Paths' : 'Activities';
  return timeToPicture(page.getByRole('slider', { name }), String(turn % 2 ? turn * 4 : 61 + turn * 2));
}

/** Each filter is on another activity of the whole log, and is undone afterwards. */
async function filter(page, turn) {
  await page.locator('.picture .node:has(path)').nth(turn).press('Enter');
  const seconds = await timeToPicture(page.getByRole('menuitem').first());
  await timeToPicture(page.getByRole('button', { name: 'Undo' }));
  return seconds;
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
