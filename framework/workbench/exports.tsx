import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ExportWish } from '../session/board/protocol.js';
import { post, textOf } from './api.js';
import { nameOf, useDesk } from './desk.js';
import { Dialog } from './dialog.js';
import { useOffers } from './step-picker.js';

const WHOLE = [
  {
    what: 'workflow',
    title: 'Workflow',
    file: 'workflow.yaml',
    text: 'Every step. "sluice run workflow.yaml", in the folder of the data, repeats them.',
  },
  { what: 'report', title: 'Report', file: 'report.html', text: 'Every object on one page, which opens offline.' },
  {
    what: 'workspace',
    title: 'Workspace',
    file: 'workspace.sluice',
    text: 'The steps with their results, for the shell or another workbench.',
  },
] as const;

export function Exports(): JSX.Element {
  const { state, open } = useDesk();
  const [status, setStatus] = useState({ text: '', tone: '' });
  const formats = useOffers()?.formats ?? [];
  const name = state.shown ? nameOf(state, state.shown.object) : '';

  async function save(wish: ExportWish, file: string): Promise<void> {
    setStatus({ text: `Making ${file}…`, tone: 'muted' });
    try {
      const href = URL.createObjectURL(await (await post('export', wish)).blob());
      Object.assign(document.createElement('a'), { href, download: file }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      open(undefined);
    } catch (error) {
      setStatus({ text: textOf(error), tone: 'bad' });
    }
  }

  const stem = `${name.replace(/^.*[/\\]|\..*$/g, '').replace(/[\s:]+/g, '-')}-export`;
  return (
    <Dialog title="Export">
      <ul class="list">
        {WHOLE.map(({ what, title, file, text }) => (
          <li key={what}>
            <button type="button" onClick={() => save({ what }, file)}>
              <strong>{title}</strong>
              <span>{text}</span>
            </button>
          </li>
        ))}
      </ul>
      {formats.length > 0 && <h3>Only {name}, with its filters</h3>}
      <p class="choices">
        {formats.map(({ format, extension }) => (
          <button key={format} type="button" onClick={() => save({ what: 'object', format }, stem + extension)}>
            {extension}
          </button>
        ))}
      </p>
      <p class={`prose ${status.tone}`} role="status">
        {status.text}
      </p>
    </Dialog>
  );
}
