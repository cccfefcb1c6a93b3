import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatValue } from '../../sdk/view/format.js';
import type { Listing } from '../session/protocol.js';
import { call } from './api.js';
import { useWorkbench } from './context.js';

const sizeText = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${formatValue(Math.round(bytes / 1e5) / 10)} MB`;
const lastPart = (name: string): string => name.replace(/^.*\//, '');

/** The ways to get a file in. */
export function Files(): JSX.Element {
  const { takeFiles, attempt, open, notify } = useWorkbench();
  const [folder, setFolder] = useState('');
  const [{ folders, files, isCut }, setListing] = useState<Listing>({ folders: [], files: [], isCut: false });
  useEffect(
    () =>
      void call(`page/folder/${encodeURIComponent(folder)}`).then(
        async (response) => setListing(await response.json()),
        notify,
      ),
    [folder],
  );
  const takeExample = (): Promise<void> => attempt({ op: 'example' }).then(() => open(undefined));
  function takeChosen(input: HTMLInputElement): void {
    takeFiles([...(input.files ?? [])]);
    // Else choosing the same file again would be no change.
    input.value = '';
  }
  const rows = [
    ...(folder ? [{ label: '← Up', note: '', take: () => setFolder(folder.replace(/\/?[^/]*$/, '')) }] : []),
    ...folders.map((name) => ({ label: `${lastPart(name)}/`, note: 'folder', take: () => setFolder(name) })),
    ...files.map(({ name, bytes }) => ({
      label: lastPart(name),
      note: sizeText(bytes),
      take: () => takeFiles([name]),
    })),
  ];
  return (
    <div class="files">
      <div class="drop">
        <p>
          <strong>Drop a file here</strong>
        </p>
        <p class="caption">A table with a row for each event, a log, a model, a workflow or a saved workspace.</p>
        <p class="choices">
          <label class="button primary">
            Choose a file
            <input type="file" multiple class="unseen" onChange={({ currentTarget }) => takeChosen(currentTarget)} />
          </label>
          <button type="button" onClick={takeExample}>
            Try the example
          </button>
        </p>
      </div>
      {rows.length > 0 && <h2>In {folder || "the workbench's folder"}</h2>}
      <ul class="list">
        {rows.map(({ label, note, take }) => (
          <li key={label}>
            <button type="button" onClick={take}>
              <strong>{label}</strong>
              <span>{note}</span>
            </button>
          </li>
        ))}
      </ul>
      {isCut && <p class="caption">Only the first {folders.length + files.length} are listed.</p>}
    </div>
  );
}
