// What `sluice serve` and `sluice ui` do.
import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { InputError } from '../../sdk/plugin/errors.js';
import type { Message } from '../../sdk/plugin/hooks.js';
import { MAIN } from '../document/document.js';
import { objectOnShow } from '../document/on-show.js';
import { isWithin, realPathOf } from '../files/fence.js';
import { explainFileError } from '../files/file-errors.js';
import { type Server, type ServerOptions, startServer } from '../server/server.js';
import { startBrowser } from './browser.js';
import { print } from './terminal/print.js';
import { printMessage } from './terminal/report-error.js';

type ServerFlags = Omit<ServerOptions, 'root'> & {
  readonly root?: string;
  readonly plugin?: string[];
  readonly 'max-results'?: number;
};

function start({ root = '.', plugin, cache, queue, ...rest }: ServerFlags): Promise<Server> {
  const options = {
    ...rest,
    root,
    plugins: plugin,
    maxResults: rest['max-results'],
    cache: cache && resolve(cache),
    queue: queue ?? process.env.SLUICE_QUEUE,
  };
  return startServer({ ...options, token: process.env.SLUICE_TOKEN });
}

export async function serve(flags: ServerFlags): Promise<void> {
  const onMessage = ({ level, text, request }: Message): void =>
    printMessage({ level, text: request ? `[${[request.id, request.user].filter(Boolean).join(' ')}] ${text}` : text });
  const server = await start({ ...flags, onMessage });
  print(server.address);
  await untilStopped(server);
}

export async function openWorkbench(files: readonly string[], flags: ServerFlags): Promise<void> {
  const paths = files.map((name) => {
    if (!existsSync(name)) throw explainFileError({ name, path: resolve(name) }, { code: 'ENOENT' });
    return realPathOf(resolve(name)) as string;
  });
  const here = realPathOf(resolve(flags.root ?? '.')) ?? '.';
  const root = flags.root || paths.every((path) => isWithin(here, path)) ? here : dirname(paths[0]);
  const outside = paths.findIndex((path) => !isWithin(root, path));
  if (outside >= 0)
    throw new InputError(
      { file: files[outside] },
      `it lies outside ${root}.`,
      'Name a folder that holds all the files with --root.',
    );

  // Steps' messages are shown in the page.
  let isStarted = false;
  const server = await start({ ...flags, root, onMessage: (message) => void (isStarted || printMessage(message)) });
  isStarted = true;
  try {
    const session = await server.sessions.of();
    for (const path of paths) {
      const { turn, note } = await session.edit({ op: 'open', file: relative(root, path) }, { author: '' });
      if (turn) await session.edit({ op: 'bookmark', ...turn }, { author: '' });
      if (note) printMessage({ level: 'note', text: note });
    }
    if (paths.length > 0) server.sessions.startsIn = MAIN;
    // The file is read while the browser starts.
    const object = objectOnShow(session.document.steps, session.document.bookmark);
    if (object && paths.length > 0) session.scenes.of({ object }, {}).catch(() => {});
  } catch (error) {
    await server.close();
    throw error;
  }
  print(server.address);
  server.live.watch();
  const hasBrowser = await startBrowser(server.signedIn);
  printMessage({
    level: 'note',
    text: `${hasBrowser ? 'The workbench opens in your browser' : 'Open that address in a browser'}. Ctrl-C stops it; your steps are kept.`,
  });
  await untilStopped(server);
}

async function untilStopped(server: Server): Promise<void> {
  await new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
  });
  await server.close();
}
