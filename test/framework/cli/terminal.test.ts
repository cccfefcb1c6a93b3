import { folderWith, TRIAL, xesOf } from '../../support/command.js';
import { describeWith } from '../../support/installed.js';
import { onTerminal, SCRIPT } from '../../support/terminal.js';

const [TAB, ENTER, UP, CTRL_C, CTRL_D] = ['\t', '\r', '\x1b[A', '\x03', '\x04'];
const PROMPT = /sluice> $/;

async function shellIn(folder = folderWith({ 'my orders.xes': xesOf(['ab', 'ac']) })) {
  const terminal = onTerminal(['shell', '--plugin', TRIAL], folder);
  await terminal.until(PROMPT);
  // Key by key, since a Tab in a burst counts as pasted text.
  const press = async (keys, shown) => {
    terminal.type(keys);
    return terminal.until(shown);
  };
  return { ...terminal, press, folder };
}

describeWith(SCRIPT)('on a terminal', () => {
  test('Ctrl-C stops a busy loop and keeps the workspace', async () => {
    const { press, status, type } = await shellIn();
    await press(`tally 4 as four${ENTER}`, /Kept as four/);
    await press(`misbehave hang${ENTER}`, /starting to hang/);
    await press(CTRL_C, /was stopped.*sluice> $/s);
    await press('half a line', /line/);
    await press(CTRL_C, PROMPT);
    await press(`tally 1 | add @four${ENTER}`, /counted to 5.*sluice> $/s);
    type(CTRL_D);
    expect(await status).toBe(0);
  });

  test('Tab completes plugins, files, parameters, their values and names', async () => {
    const { press } = await shellIn();
    const completes = async (typed, shown) => {
      await press(typed, new RegExp(`${typed.slice(-1)}$`));
      return press(TAB, shown);
    };
    await completes('read my', /orders\.xes $/);
    await press(`as orders${ENTER}`, /Kept as orders.*sluice> $/s);
    await completes('dfg sh', /ow=$/);
    await completes('ti', /me $/);
    await completes('log=@o', /rders $/);
    expect(await press(ENTER, /Kept as dfg1.*sluice> $/s)).toContain('Directly-follows');
    const offered = await press(TAB, /$/)
      .then(() => new Promise((resolve) => setTimeout(resolve, 200)))
      .then(() => press(TAB, /\badd\b.*sluice> $/s));
    expect(offered.search(/\bvariants\b/)).toBeLessThan(offered.search(/\balign\b/));
  });

  test('it asks for a missing parameter, and recalls lines in a later session', async () => {
    const first = await shellIn();
    await first.press(`tally${ENTER}`, /a whole number.*count= $/s);
    await first.press(`7${ENTER}`, /counted to 7.*sluice> $/s);
    await first.press(`tally${ENTER}`, /count= $/);
    expect(await first.press(CTRL_C, PROMPT)).not.toContain('error');
    await first.press(`tally 8${ENTER}`, /counted to 8.*sluice> $/s);
    first.type(`exit${ENTER}`);
    expect(await first.status).toBe(0);
    const { press } = await shellIn(first.folder);
    await press(UP, /exit/);
    await press(UP, /tally 8/);
    await press(ENTER, /counted to 8/);
  });

  test('a long step shows its progress, even while it keeps the main thread busy', async () => {
    const plugin = `import { Analyser, Table } from 'sluice-pm/sdk';
      @Analyser({ id: 'slow', summary: 'x', outputs: { table: Table } })
      export class Slow { run(_, context) { for (let done = 0; ; done++) context.progress(done % 100, 100); } }`;
    const terminal = onTerminal(['run', 'slow', '--plugin', 'slow.ts'], folderWith({ 'slow.ts': plugin }));
    await terminal.until(/█+░+ \d+% step 1 \(slow\)/);
    terminal.type(CTRL_C);
    expect(await terminal.status).toBe(130);
  });
});
