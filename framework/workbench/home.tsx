// The first screen: the user's documents, and the files to start one from.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { counted } from '../../sdk/view/format.js';
import type { Home } from '../session/protocol.js';
import { AUTHOR, ask, call } from './api.js';
import { useWorkbench } from './context.js';
import { Files } from './files.js';

export function HomeScreen(): JSX.Element {
  const { notify } = useWorkbench();
  const [documents, setDocuments] = useState<Home['documents']>([]);
  const [doomed, setDoomed] = useState<string>();
  const load = (): Promise<void> =>
    call('page/home').then(async (response) => setDocuments((await response.json()).documents), notify);
  useEffect(() => {
    document.title = 'Sluice';
    void load();
  }, []);
  const remove = ({ key, seen }: Home['documents'][number]): Promise<void> =>
    ask(`edit?document=${key}`, { edit: { op: 'clear' }, author: AUTHOR, seen }).then(load, notify);

  return (
    <main class="welcome">
      <h1>See how your process really runs</h1>
      {documents.length > 0 && (
        <div class="files documents">
          <h2>Your documents</h2>
          <ul class="list">
            {documents.map((each) => (
              <li key={each.key}>
                <a href={`#document=${each.key}`}>
                  <strong>{each.name}</strong>
                  <span>
                    {counted(each.steps, 'step')} ·{' '}
                    {new Date(each.savedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' })}
                  </span>
                </a>
                <button
                  type="button"
                  class="plain"
                  aria-label={doomed === each.key ? undefined : `Remove ${each.name}`}
                  onClick={() => (doomed === each.key ? remove(each) : setDoomed(each.key))}
                >
                  {doomed === each.key ? 'Remove its steps for good' : '✕'}
                </button>
              </li>
            ))}
          </ul>
        </div>
      )}
      <Files />
    </main>
  );
}
