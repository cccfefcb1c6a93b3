// Calls a workbench's server as its page does.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TRIAL } from './command.js';
import { serverIn } from './server.mjs';

export const workbenchIn = (folder, ...args) =>
  serverIn(folder, [args.includes('--user-header') ? 'serve' : 'ui', '--plugin', TRIAL, ...args]).then((server) =>
    Object.assign(server, { folder }),
  );

/** `log1.log` as a reference. */
export const ref = (text) => ({ step: text.split('.')[0], port: text.split('.')[1] });

/** One browser tab. Its edits are for the state that it last looked at. */
export async function tabOf(server, author = 'tab', user = '') {
  async function call(path, body) {
    const answer = await server.send(body ? 'POST' : 'GET', `/api/page/${path}`, body, { 'x-user': user });
    if (answer.status !== 200) throw new Error(`${answer.status} ${answer.json.error}`);
    return answer;
  }
  const tab = {
    call,
    look: async () => Object.assign(tab, { state: (await call(`state?author=${author}`)).json }).state,
    async edit(edit) {
      const { id, revision } = tab.state;
      const { json } = await call('edit', { edit, author, seen: { id, revision } });
      tab.state = json.state;
      return json;
    },
    scene: async (object, view, settings) => (await call('scene', { object: ref(object), view, settings })).json,
    text: async (object, view) => JSON.stringify((await tab.scene(object, view)).blocks),
    step: async (name) => (await tab.look()).steps.find((step) => step.name === name),
    async save(name, wanted) {
      const { bytes, headers } = await call('export', wanted);
      writeFileSync(join(server.folder, name), bytes);
      return { text: bytes.toString(), leftOut: decodeURIComponent(headers['x-left-out']) };
    },
  };
  await tab.look();
  return tab;
}
