import type { PageState, Ref } from '../session/protocol.js';

/** `maxStates` as `Max states`. */
export function spaced(name: string): string {
  const words = name
    .replace(/^sluice\//, '')
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('-', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** What people call an object: its file, or else its step. */
export function nameOf({ steps }: PageState, { step, port }: Ref): string {
  const maker = steps.find(({ name }) => name === step);
  if (!maker) return step;
  if (maker.use === 'read') return String(maker.args.file);
  const namesakes = steps.filter(({ use, isFilter }) => use === maker.use && !isFilter);
  const name = namesakes.length > 1 ? `${maker.use} ${namesakes.indexOf(maker) + 1}` : maker.use;
  return Object.keys(maker.outputs).length > 1 ? `${name}: ${port}` : name;
}
