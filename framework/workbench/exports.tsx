import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ExportRequest } from '../session/protocol.js';
import { post, textOf } from './api.js';
import { useWorkbench } from './context.js';
import { Dialog } from './dialog.js';
import { nameOf } from './names.js';
import { useOffers } from './step-picker.js';

const WHOLE = [
  {
    what: 'workflow',
    title: 'Workflow',
    file: 'workflow.yaml',
    text: 'Every step. "sluice run workflow.yaml", in the folder of the data and with any --plugin that you gave here, repeats them.',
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
  const { state, shown, choices, open, notify } = useWorkbench();
  const [status, setStatus] = useState({ text: '', tone: '' });
  const formats = useOffers()?.formats ?? [];
  const name = shown ? nameOf(state, shown.object) : '';

  async function save(wanted: ExportRequest, file: string): Promise<void> {
    setStatus({ text: `Making ${file}…`, tone: 'muted' });
    try {
      const response = await post('export', { ...wanted, object: shown?.object, choices });
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement('a'), { href, download: file }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      open(undefined);
      const leftOut = decodeURIComponent(response.headers.get('x-left-out') ?? '');
      if (leftOut)
        notify(`${file} has no result of these steps, which failed, were cancelled or need one that did: ${leftOut}.`);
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
            <button
              type="button"
              onClick={() =>
                save(
                  { what },
                  state.name && what !== 'workflow'
                    ? file.replace(/^\w+/, () => state.name.replace(/[\\/:*?"<>|]/g, '-'))
                    : file,
                )
              }
            >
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
