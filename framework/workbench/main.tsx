import { render } from 'preact';
import { shareToken, takeToken } from './api.js';
import { App } from './app.js';

takeToken();
// A server that was started again gives a new address, which may differ from this one only after the #.
addEventListener('hashchange', () => location.hash.startsWith('#token=') && location.reload());
// The second click of a double click would repeat an edit, or hit whatever has moved under the pointer since.
addEventListener(
  'click',
  (event) => {
    if (event.detail < 2 || !(event.target as Element).closest('.side, .menu, .list, .choices, .chip, [data-actions]'))
      return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
document.documentElement.style.colorScheme = localStorage.getItem('sluice-theme') ?? '';
void shareToken().then(() => render(<App />, document.body.appendChild(document.createElement('div'))));
