import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { transformSync } from '@swc/core';
import { execute, folderWith, ROOT } from '../support/command.js';
import { bash, projectWith } from '../support/installed.js';
import { blocksOf, PAGES } from '../support/manual.js';
import { PYTHON, pythonWith } from '../support/python.js';

const jsc = {
  target: 'es2022',
  parser: { syntax: 'typescript', decorators: true },
  transform: { legacyDecorator: true },
};
const RUNNERS = {
  sh: (text, folder) => bash(text, folder),
  ts(text, folder) {
    writeFileSync(join(folder, 'block.mjs'), transformSync(text, { jsc }).code);
    return execute(process.execPath, ['block.mjs'], folder);
  },
  python(text, folder) {
    const PYTHONPATH = [join(ROOT, 'sdk/python'), process.env.PYTHONPATH ?? []].flat().join(delimiter);
    return execute(PYTHON, ['-B', '-c', text], folder, { env: { PYTHONPATH } });
  },
};
const withExamples = PAGES.filter((page) => blocksOf(page).some(({ language }) => language in RUNNERS));

test.each(withExamples)('the examples in %s work as written', async (page) => {
  // The tutorial starts from nothing.
  const folder = page.endsWith('tutorial.md') ? folderWith() : projectWith();
  let output = '';
  for (const { language, file, isOutput, needs, text } of blocksOf(page)) {
    if (needs && !pythonWith(...needs.split(','))) throw new Error(`${page} needs a Python with ${needs}.`);
    if (file) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    } else if (isOutput) {
      for (const line of text.trim().split('\n')) expect(output).toContain(line.trim());
    } else if (language in RUNNERS) {
      const { status, stdout, stderr } = await RUNNERS[language](text, folder);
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
