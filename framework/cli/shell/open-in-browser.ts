import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchPath } from '../../files/scratch.js';
import type { Engine } from '../../runtime/engine.js';
import { callSyntax } from '../../workflow/chain.js';
import type { Scope } from '../../workflow/plan.js';
import { print } from '../terminal/print.js';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** The page outlasts the shell, since the browser may load it late. The next start of Sluice removes it. */
export async function openInBrowser(engine: Engine, scope: Scope, signal: AbortSignal): Promise<void> {
  const folder = scratchPath();
  mkdirSync(folder, { mode: 0o700 });
  const file = join(folder, 'report.html');
  const plan = await engine.plan({ text: 'open', steps: [callSyntax('write', { file })], scope });
  (await engine.execute(plan, { signal })).outcome();
  const url = pathToFileURL(file).href;
  const browser = spawn(process.env.BROWSER || OPENERS[process.platform] || 'xdg-open', [url], {
    stdio: 'ignore',
    detached: true,
  });
  browser.unref();
  await once(browser, 'spawn').then(
    () => print(`Opening ${url}`),
    () => print(`No browser was found; set BROWSER to one. The report is at ${url}`),
  );
}
