import { join } from 'node:path';
import { folderWith, ROOT, sluice, xesOf } from '../../support/command.js';

const GAUGE = join(ROOT, 'test/fixtures/plugins/gauge.ts');
const run = (chain, folder = folderWith({ 'log.xes': xesOf(['ab', 'ac']) })) =>
  sluice(['run', `read log.xes | ${chain}`, '--plugin', GAUGE], folder);

test.each([
  ['{"kind":"txt"}', 'blocks[0].rows[0][1].blocks[0].kind must be one of text,'],
  ['{"kind":"text"}', 'blocks[0].rows[0][1].blocks[0].text is missing'],
  ['{"kind":"figures","figures":7}', 'figures must be of type array, but is 7'],
])('the wrong block %s is an error that names the plugin and the field', async (block, problem) => {
  const { status, stderr } = await run(`gauge-view wrong='${block}'`);
  expect([status, stderr]).toEqual([1, expect.stringContaining('The display of "gauge-view" is wrong')]);
  expect(stderr).toContain(problem);
});

test("the terminal shows a layout's displays one below the other, and a component's text", async () => {
  expect((await run('gauge-view')).stdout).toMatch(/Left.*2 in words.*Right.*beside it/s);
});
