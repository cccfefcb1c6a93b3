import { readFileSync } from 'node:fs';
import { DIST } from '../registry/installation.js';

// All its addresses are relative, so that a proxy can put it under any path.
const PAGE = `<!doctype html>
<html lang="en" class="live">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sluice</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="workbench.css">
<script src="workbench.js" defer></script>
</head>
<body><noscript>The workbench needs JavaScript.</noscript></body>
</html>
`;
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#1f62c4"/><path d="M7 11q4.5-4 9 0t9 0M7 17q4.5-4 9 0t9 0M7 23q4.5-4 9 0t9 0" fill="none" stroke="#fff" stroke-width="2.4" stroke-linecap="round"/></svg>`;

/** The page's own files. They hold no data, and so need no token. */
export function assetAt(path: string): { type: string; content: string | Buffer } | undefined {
  if (path === '/') return { type: 'text/html; charset=utf-8', content: PAGE };
  if (path === '/icon.svg') return { type: 'image/svg+xml', content: ICON };
  const type = { '/workbench.js': 'text/javascript', '/workbench.css': 'text/css' }[path];
  return type ? { type: `${type}; charset=utf-8`, content: readFileSync(new URL(`.${path}`, DIST)) } : undefined;
}
