// The other end of ThreadRenderer. It answers in the order in which it is asked.
import { on } from 'node:events';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { LocalRenderer } from './dot-renderer.js';

const port = parentPort as MessagePort;
const renderer = new LocalRenderer();
await renderer.load();
for await (const [dot] of on(port, 'message')) port.postMessage(await renderer.render(dot));
