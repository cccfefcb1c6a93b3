import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Context } from '../../plugin/context.js';
import type { GraphLayout } from '../graph.js';
import type { PageContent } from '../html-page.js';
import { escapeMarkup } from '../markup.js';
import { BlockWriter } from './block-html.js';

// The build puts the renderer's styles and script beside the host's modules.
const asset = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** The whole document. Its policy lets it load nothing, and run no script but its own. */
export async function pageHtml(
  { title, steps, sections }: PageContent,
  layout: GraphLayout,
  context: Pick<Context, 'warn' | 'checkpoint'>,
): Promise<string> {
  const [style, script] = [asset('page.css'), asset('page.js')];
  const writer = new BlockWriter(layout, context);
  const contents: string[] = [];
  for (const { blocks } of sections) contents.push(await writer.section(blocks));
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  const links = sections.map((section, index) => `<a href="#s${index + 1}">${escapeMarkup(section.title)}</a>`);
  const bodies = sections.map(
    (section, index) => `<section id="s${index + 1}">
<h2>${escapeMarkup(section.title)}${section.step && ` <code>${escapeMarkup(section.step)}</code>`}</h2>
${contents[index]}</section>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Sluice">
<title>${escapeMarkup(title)}</title>
<style>${style}</style>
</head>
<body>
<nav><strong>Sluice</strong>${links.join('')}<button id="theme">Light / dark</button></nav>
<main>
<header><h1>${escapeMarkup(title)}</h1>
<p class="chain" aria-label="The chain that made this report">${steps.map((step) => `<code>${escapeMarkup(step)}</code>`).join(' | ')}</p></header>
${bodies.join('\n') || '<p class="prose">No step before this one made anything to show.</p>'}
</main>
<script>${script}</script>
</body>
</html>
`;
}
