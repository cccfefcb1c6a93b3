// The script of a report. The page reads without it; this adds sorting, filtering, tabs and zooming.
import { activate } from './activate.js';
import { find } from './dom.js';
import { switchTheme } from './theme.js';

document.documentElement.classList.add('live');
find(document, '#theme').onclick = switchTheme;
for (const section of document.querySelectorAll('section')) activate(section);
