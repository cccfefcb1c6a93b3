// Times a user's moves in the workbench, in Chromium.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { chromium } from 'playwright-core';

export const TOKEN = 'a-token-for-the-benchmark';
const MOVES = 20;

export async function withBrowser(work) {
  const executablePath = spawnSync('sh', ['-c', 'command -v "$CHROMIUM" || command -v chromium'])
    .stdout.toString()
    .trim();
  if (!executablePath) return console.log('  Chromium was not found.');
  const browser = await chromium.launch({ executablePath });
  await work(browser).finally(() => browser.close());
}

/** `command` is the seconds of `read | dfg` on the same file. */
export async function timeMoves(bench, page, command, atLeast, circumstance = '') {
  for (const [work, move] of Object.entries({ 'a slider': slide, 'a filter': filter })) {
    const seconds = [];
    for (let turn = 0; turn < MOVES; turn++) seconds.push(await move(page, turn));
    const ours = seconds.sort((a, b) => a - b)[MOVES * 0.9 - 1];
    bench.row(`${work} to its map, nine times in ten`, {
      ours,
      theirs: command,
      atLeast,
      note: `against read | dfg${circumstance}`,
    });
  }
}

/** A server with a home of its own, so that it finds no earlier session. */
export async function serve(bench, cwd, args, home) {
  const env = { ...bench.env, SLUICE_HOME: join(bench.folder, home), SLUICE_TOKEN: TOKEN, BROWSER: 'true' };
  const child = spawn(process.execPath, [bench.command, ...args], { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await once(child.stdout, 'data');
  return { address: String(line).trim(), pid: child.pid, stop: () => child.kill() && once(child, 'close') };
}

/** Runs in the page. Looking for the map in every frame would take processor time from the server. */
export async function firstMapPainted() {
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
  const nodes = page.locator('.picture .node[data-actions]:has(path)');
  await nodes.nth(turn % (await nodes.count())).press('Enter');
  const seconds = await timeToPicture(page.getByRole('menuitem').nth(Math.floor(turn / (await nodes.count()))));
  await timeToPicture(page.getByRole('button', { name: 'Undo' }));
  return seconds;
}
