import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatValue } from '../../sdk/view/format.js';
import { call, takeToken } from './api.js';
import { useWorkbench } from './context.js';

const sizeText = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${formatValue(Math.round(bytes / 1e5) / 10)} MB`;

/** The ways to get a file in. */
export function Files(): JSX.Element {
  const { takeFile, attempt, open, notify } = useWorkbench();
  const [files, setFiles] = useState<{ name: string; bytes: number }[]>([]);
  useEffect(() => void call('files').then(async (response) => setFiles(await response.json()), notify), []);
  const takeExample = (): Promise<void> => attempt({ op: 'example' }).then(() => open(undefined));
  return (
    <div class="files">
      <div class="drop">
        <p>
          <strong>Drop a file here</strong>
        </p>
        <p class="caption">A table with a row for each event, a log, a model or a saved workspace.</p>
        <p class="choices">
          <label class="button primary">
            Choose a file
            <input
              type="file"
              class="unseen"
              onChange={({ currentTarget }) => currentTarget.files?.[0] && takeFile(currentTarget.files[0])}
            />
          </label>
          <button type="button" onClick={takeExample}>
            Try the example
          </button>
        </p>
      </div>
      {files.length > 0 && <h3>In the workbench's folder</h3>}
      <ul class="list">
        {files.map(({ name, bytes }) => (
          <li key={name}>
            <button type="button" onClick={() => takeFile(name)}>
              <strong>{name}</strong>
              <span>{sizeText(bytes)}</span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function SignIn(): JSX.Element {
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const typed = String(new FormData(event.target as HTMLFormElement).get('token')).trim();
    takeToken(typed.replace(/^.*#token=/, ''));
    location.reload();
  }
  return (
    <main class="welcome">
      <h1>This server needs its token</h1>
      <p class="caption">Open the address that Sluice printed when it started, or paste the token here.</p>
      <form class="choices" onSubmit={submit}>
        <input name="token" type="password" aria-label="Token" required />
        <button type="submit" class="primary">
          Open the workbench
        </button>
      </form>
    </main>
  );
}
