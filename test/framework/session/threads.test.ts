import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, xesOf } from '../../support/command.js';
import { eventually } from '../../support/redis.mjs';
import { tabOf, workbenchIn } from '../../support/workbench.mjs';

const pluginOf = (id, count, top = '') => `import { Analyser, Table } from 'sluice-pm/sdk';
${top}
@Analyser({ id: '${id}', summary: 'Counts.', outputs: { ${id}: Table } })
export class Count { run() { return { ${id}: new Table([{ count: ${count} }]) }; } }`;
const LAYOUT = `import { isMainThread } from 'node:worker_threads';
import { GraphLayout, Service } from 'sluice-pm/sdk';
@Service({ id: 'telling-layout', summary: 'Tells its thread.', provides: GraphLayout })
export class Layout { async toSvg() { return '<svg width="9pt" height="9pt"><text>main thread: ' + isMainThread + '</text></svg>'; } }`;

test('drawings are laid out on a worker', async () => {
  const tab = await tabOf(
    await workbenchIn(
      folderWith({ 'log.xes': xesOf(['ab']), 'layout.ts': LAYOUT }),
      'log.xes',
      '--plugin',
      'layout.ts',
    ),
  );
  await tab.edit({ op: 'add', use: 'alpha-miner' });
  expect(await tab.text('net1.net')).toContain('main thread: false');
});

test('long steps on every worker leave room for a view, which outlives their cancelling', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab']) });
  const [tab, gate] = [await tabOf(await workbenchIn(folder, 'log.xes', '--jobs', '1')), join(folder, 'gate')];
  const held = [];
  for (const count of [1, 2]) {
    await tab.edit({ op: 'add', use: 'hold', args: { count, gate } });
    held.push(tab.text(`tally${count}.tally`).catch((error) => error.message));
    await eventually(async () => (await tab.step(`tally${count}`)).share > 0);
  }
  expect(await tab.text('log1.log', 'process-map')).toContain('<svg');
  await tab.edit({ op: 'cancel', names: ['tally1'] });
  expect(await held[0]).toContain('It was cancelled');
  writeFileSync(gate, '');
  expect(await held[1]).toContain('counted to 2');
});

test('a plugin file that is broken, or never ends its loading, stops neither the server nor the reloading of others', async () => {
  const folder = folderWith({ 'one.ts': pluginOf('one', 1), 'two.ts': pluginOf('two', 2) });
  const tab = await tabOf(await workbenchIn(folder, '--plugin', 'one.ts', '--plugin', 'two.ts'));
  for (const use of ['one', 'two']) await tab.edit({ op: 'add', use });
  const hasProblem = (pattern) => async () => pattern.test((await tab.look()).problems.join());
  // A request that a reload overtakes fails, and the page then asks again.
  const shows = (object, count) => async () => (await tab.text(object).catch(String)).includes(`"${count}"`);

  writeFileSync(join(folder, 'one.ts'), pluginOf('one', '('));
  await eventually(hasProblem(/one\.ts stays at its last working version/));
  writeFileSync(join(folder, 'two.ts'), pluginOf('two', 22));
  await eventually(shows('two1.two', 22));
  expect(await shows('one1.one', 1)()).toBe(true);

  const mark = JSON.stringify(join(folder, 'looping'));
  writeFileSync(
    join(folder, 'one.ts'),
    pluginOf('one', 11, `require('node:fs').writeFileSync(${mark}, ''); for (;;);`),
  );
  await eventually(() => existsSync(join(folder, 'looping')));
  expect(await shows('two1.two', 22)()).toBe(true);
  await eventually(hasProblem(/has not loaded after 10 seconds/));
  writeFileSync(join(folder, 'one.ts'), pluginOf('one', 111));
  await eventually(shows('one1.one', 111));
  expect((await tab.look()).problems).toEqual([]);
}, 90_000);
