import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from '@swc/core';
import { execute, folderWith, ROOT } from '../support/command.js';
import { bash, projectWith } from '../support/installed.js';
import { blocksOf, PAGES } from '../support/manual.js';

const jsc = {
  target: 'es2022',
  parser: { syntax: 'typescript', decorators: true },
  transform: { legacyDecorator: true },
};
const withExamples = PAGES.filter((page) => blocksOf(page).some(({ language }) => ['sh', 'ts'].includes(language)));

test.each(withExamples)('the examples in %s work as written', async (page) => {
  // The tutorial starts from nothing.
  const folder = page.endsWith('tutorial.md') ? folderWith() : projectWith();
  let output = '';
  for (const { language, file, isOutput, text } of blocksOf(page)) {
    if (file) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    } else if (isOutput) {
      for (const line of text.trim().split('\n')) expect(output).toContain(line.trim());
    } else if (language === 'sh' || language === 'ts') {
      if (language === 'ts') writeFileSync(join(folder, 'block.mjs'), transformSync(text, { jsc }).code);
      const { status, stdout, stderr } = await (language === 'sh'
        ? bash(text, folder)
        : execute(process.execPath, ['block.mjs'], folder));
      expect(status === 0 ? 'worked' : `${text}\n${stdout}\n${stderr}`).toBe('worked');
      output = stdout;
    }
  }
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8').replace(/^```[\s\S]*?^```$/gm, '');
  const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
    if (!existsSync(target) || !anchor) return !existsSync(target);
    const headings = readFileSync(target, 'utf8').match(/^#+ .*/gm);
    return !headings.some(
      (heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-') === anchor,
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the manual's index lists every page", () => {
  const readme = readFileSync(join(ROOT, 'docs/README.md'), 'utf8');
  const names = PAGES.flatMap((page) => /^docs\/(?!README)(.*)/.exec(page)?.[1] ?? []);
  expect(names.filter((name) => !readme.includes(`(${name})`))).toEqual([]);
});
