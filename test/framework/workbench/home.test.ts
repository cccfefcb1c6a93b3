// The first screen, documents, files, and a server that is gone.
import { readdirSync } from 'node:fs';
import { xesOf } from '../../support/command.js';
import { chain, checkAccess, click, inChromium, open, page, see, server, settled, tab } from '../../support/journey.js';

const [A, B] = [xesOf(['ab', 'ac']), xesOf(['xy', 'xy', 'xz'])];
const upload = (name, text) => ({ name, mimeType: 'text/xml', buffer: Buffer.from(text) });

inChromium("the workbench's home", () => {
  test('documents have names and are listed with the files; Back, a reload and a link return to the view', async () => {
    await open({ 'a.xes': A, 'year/b.xes': B });
    await click(/^a\.xes/);
    await page.getByLabel('Name of this document').fill('Orders <b>');
    await page.keyboard.press('Enter');
    await tab('Variants');
    const link = page.url();
    await click('Sluice', 'link');
    await see('Orders <b>');
    await checkAccess();
    await click(/^year\//);
    await click(/^b\.xes/);
    await see('3 cases and 6 events');
    expect(await chain()).toBe('read year/b.xes');
    await page.reload();
    await see('3 cases and 6 events');
    await page.goBack();
    await page.getByRole('link', { name: /^year\/b\.xes/ }).waitFor();
    await page.goto(link);
    await page.getByRole('tab', { name: 'Variants', selected: true }).waitFor();
    expect(await chain()).toBe('read a.xes');

    await click('Sluice', 'link');
    await click('Remove year/b.xes');
    await click('Remove its steps for good');
    await page.getByRole('link', { name: /^year/ }).waitFor({ state: 'detached' });
    expect(await page.locator('.documents li').count()).toBe(1);
  });

  test('two files at once are both opened, and one that is in the folder is not copied', async () => {
    const folder = await open({ 'a.xes': A });
    await page.locator('input[type=file]').setInputFiles([upload('a.xes', A), upload('b.xes', B)]);
    await see('3 cases and 6 events');
    await settled();
    expect(await chain()).toBe('read a.xes | read b.xes');
    expect(readdirSync(folder).filter((name) => name.endsWith('.xes'))).toEqual(['a.xes', 'b.xes']);
  });

  test('a file whose dialog was cancelled can be chosen again', async () => {
    await open({});
    for (let turn = 0; turn < 2; turn++) {
      await page.locator('input[type=file]').setInputFiles(upload('t.csv', 'case,activity\n1,a\n'));
      await see('Read t.csv');
      expect(await page.locator('input[type=file]').inputValue()).toBe('');
      await click(/^Cancel$/);
    }
  });

  test('a wrong token and a lost server each have a message', async () => {
    await open({ 'a.xes': A }, 'a.xes');
    await settled();
    await page.goto(`${server.address}x`);
    await see('That token is wrong');
    await checkAccess();
    await page.getByLabel('Token').fill(server.address);
    await page.keyboard.press('Enter');
    await see('2 cases and 4 events');
    await server.stop();
    await see('The server does not answer');
    await click('Undo');
    await page.locator('.notice', { hasText: 'The server does not answer' }).waitFor();
  });
});
