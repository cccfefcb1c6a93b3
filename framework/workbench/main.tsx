import { render } from 'preact';
import { takeToken } from './api.js';
import { App } from './app.js';

takeToken();
// A server that was started again gives a new address, which may differ from this one only after the #.
addEventListener('hashchange', () => location.hash.startsWith('#token=') && location.reload());
document.documentElement.style.colorScheme = localStorage.getItem('sluice-theme') ?? '';
render(<App />, document.body.appendChild(document.createElement('div')));
