import { createHash } from 'node:crypto';
import { escapeMarkup } from 'sluice-pm/plugins/drawing';

/** One object of the run. */
export interface Section {
  readonly title: string;
  /** The step that made it. */
  readonly step: string;
  readonly html: string;
}

export interface Page {
  readonly title: string;
  readonly steps: readonly string[];
  readonly sections: readonly Section[];
  readonly style: string;
  readonly script: string;
}

/** The whole document. Its policy lets it load nothing, and run no script but its own. */
export function pageHtml({ title, steps, sections, style, script }: Page): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  const links = sections.map((section, index) => `<a href="#s${index + 1}">${escapeMarkup(section.title)}</a>`);
  const bodies = sections.map(
    (section, index) => `<section id="s${index + 1}">
<h2>${escapeMarkup(section.title)}${section.step && ` <code>${escapeMarkup(section.step)}</code>`}</h2>
${section.html}</section>`,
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
