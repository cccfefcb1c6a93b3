// The workbench on ten million events, alone and while another user's long step runs. It needs 3 GB of disk.
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { firstMapPainted, serve, TOKEN, timeMoves, withBrowser } from '../browser.mjs';
import { writeLargeXes } from '../large-log.mjs';

const PATIENCE_MS = 600_000;

export default async function workbenchAtScale(bench) {
  const file = join(bench.folder, 'large.xes');
  try {
    writeLargeXes(resolve(bench.data, 'logs/bpic2012.xes.gz'), file, 10e6);
    const command = bench.wall(process.execPath, [bench.command, 'run', 'read large.xes | dfg']);
    for (const isShared of [false, true]) await withBrowser((browser) => session(bench, browser, command, isShared));
  } finally {
    rmSync(file, { force: true });
  }
}

/** Each session has a server of its own, so that no move finds its result in the store. */
async function session(bench, browser, command, isShared) {
  const server = await serve(
    bench,
    bench.folder,
    ['serve', '--port', '0', '--user-header', 'x-user'],
    `home-${isShared}`,
  );
  const call = (user, path, body) =>
    fetch(`${server.address}/api/workbench/${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${TOKEN}`, 'x-user': user },
      body: JSON.stringify(body),
    }).then((response) => response.json());
  try {
    for (const user of ['one', 'two']) await call(user, 'edit', { op: 'open', file: 'large.xes' });
    const page = await browser.newPage({
      viewport: { width: 1280, height: 800 },
      extraHTTPHeaders: { 'x-user': 'one' },
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${server.address}/#token=${TOKEN}&document=main`);
    await page.evaluate(firstMapPainted);
    // The other user starts the step again, with another seed, whenever it ends.
    let isOver = !isShared;
    const other = (async () => {
      for (let seed = 0; !isOver; seed++) {
        await call('two', 'edit', { op: 'add', use: 'explain', args: { seed } });
        const { error } = await call('two', 'picture');
        if (error && !isOver) throw new Error(error);
      }
    })();
    await Promise.all([
      other,
      timeMoves(bench, page, command, 10, isShared ? ", beside another user's explain" : '').finally(() => {
        isOver = true;
        return call('two', 'edit', { op: 'cancel' });
      }),
    ]);
  } finally {
    await server.stop();
  }
}
