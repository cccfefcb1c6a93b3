import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchPath } from '../../files/scratch.js';
import type { Engine } from '../../runtime/engine.js';
import { callSyntax } from '../../workflow/chain.js';
import type { Scope } from '../../workflow/plan.js';
import { startBrowser } from '../browser.js';
import { print } from '../terminal/print.js';

/** The page outlasts the shell, since the browser may load it late. The next start of Sluice removes it. */
export async function openInBrowser(engine: Engine, scope: Scope, signal: AbortSignal): Promise<void> {
  const folder = scratchPath();
  mkdirSync(folder, { mode: 0o700 });
  const file = join(folder, 'report.html');
  const plan = await engine.plan({ text: 'open', steps: [callSyntax('write', { file })], scope });
  (await engine.execute(plan, { signal })).outcome();
  const url = pathToFileURL(file).href;
  print(
    (await startBrowser(url)) ? `Opening ${url}` : `No browser was found; set BROWSER to one. The report is at ${url}`,
  );
}
