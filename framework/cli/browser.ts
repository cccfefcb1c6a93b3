import { spawn } from 'node:child_process';
import { once } from 'node:events';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** Tells whether a browser could be started. */
export function startBrowser(address: string): Promise<boolean> {
  const program = process.env.BROWSER || OPENERS[process.platform] || 'xdg-open';
  const browser = spawn(program, [address], { stdio: 'ignore', detached: true });
  browser.unref();
  return once(browser, 'spawn').then(
    () => true,
    () => false,
  );
}
