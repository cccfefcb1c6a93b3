import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Context } from '../../sdk/plugin/context.js';
import type { GraphLayout } from '../../sdk/view/graph.js';
import type { PageContent } from '../../sdk/view/html-page.js';
import { escapeMarkup } from '../../sdk/view/markup.js';
import { sceneHtml } from './components.js';
import { SceneBuilder } from './scene-builder.js';

// The build puts the renderer's styles and script beside the host's modules.
const asset = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** The whole document. Its policy lets it load nothing, and run no scripts but its own. */
export async function reportHtml(
  { title, steps, sections, components }: PageContent,
  layout: GraphLayout,
  context: Pick<Context, 'warn' | 'checkpoint'>,
): Promise<string> {
  const contents: string[] = [];
  const ofPackages = new Set<string>();
  for (const section of sections) {
    const scene = await new SceneBuilder({ layout, components }, context, false).build([section]);
    contents.push(sceneHtml(scene.blocks, String(contents.length + 1)));
    for (const script of Object.values(scene.scripts)) ofPackages.add(script);
  }
  const scripts = [...ofPackages, asset('page.js')];
  const hashes = scripts.map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`);
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src ${hashes.join(' ')}`;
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
<style>${asset('page.css')}</style>
</head>
<body>
<nav><strong>Sluice</strong>${links.join('')}<button id="theme">Light / dark</button></nav>
<main>
<header><h1>${escapeMarkup(title)}</h1>
<p class="chain" aria-label="The chain that made this report">${steps.map((step) => `<code>${escapeMarkup(step)}</code>`).join(' | ')}</p></header>
${bodies.join('\n') || '<p class="prose">No step before this one made anything to show.</p>'}
</main>
${scripts.map((script) => `<script>${script}</script>`).join('\n')}
</body>
</html>
`;
}
