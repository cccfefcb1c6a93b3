import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LocalRenderer } from '../../../../plugins/pictures/drawing/dot-renderer.js';
import { ThreadRenderer } from '../../../../plugins/pictures/drawing/thread-renderer.js';
import { folderWith, ROOT, sluice } from '../../../support/command.js';
import { EXAMPLE } from '../../../support/installed.js';

const DOTS = ['digraph { a -> b }', 'digraph { a -> }', 'digraph { c -> d -> e }'];

test.each([
  ['a thread', 'layout.thread.js', 0],
  ['the stand-in for a thread that cannot start', 'missing.js', DOTS.length],
])('%s gives each drawing its own answer, also after a failure', async (_, script, fallbacks) => {
  const asked = [];
  const render = (dot) => new LocalRenderer().render(dot);
  const fallback = { render: (dot) => asked.push(dot) && render(dot) };
  const thread = new ThreadRenderer(pathToFileURL(join(ROOT, 'dist/plugins/pictures/drawing', script)), fallback);
  const svgs = await Promise.all(DOTS.map((dot) => thread.render(dot)));
  await thread.close();
  expect(svgs).toEqual([await render(DOTS[0]), undefined, await render(DOTS[2])]);
  expect([svgs[2].includes('>e<'), asked.length]).toEqual([true, fallbacks]);
});

test('a report is the same with its drawings laid out on a second thread', async () => {
  const folder = folderWith({ 'log.xes': EXAMPLE });
  const report = async (jobs) => {
    await sluice(['run', 'read log.xes | inductive-miner noise=0.2 | align | write r.html', '--jobs', jobs], folder);
    const html = readFileSync(join(folder, 'r.html'), 'utf8');
    rmSync(join(folder, 'r.html'));
    return html;
  };
  const alone = await report('1');
  expect(alone).toContain('data-node');
  expect(await report('2')).toBe(alone);
});
