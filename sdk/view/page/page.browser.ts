// The script of a report. The page reads without it; this adds sorting, filtering, tabs and zooming.
import { find } from './browser/dom.js';
import { enliven, switchTheme } from './browser/enliven.js';

document.documentElement.classList.add('live');
find(document, '#theme').onclick = switchTheme;
for (const section of document.querySelectorAll('section')) enliven(section);
