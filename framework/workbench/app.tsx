import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { MAIN } from '../document/document.js';
import type { Home } from '../session/protocol.js';
import { call, current, LOST, ServerError } from './api.js';
import { Page } from './page.js';
import { SignIn } from './sign-in.js';
import { useSession } from './use-session.js';

const RETRY_MS = 1000;

/** The document that the address names. The first screen has a new one, which begins with the first file that is opened. */
async function documentToOpen(): Promise<string> {
  const address = new URLSearchParams(location.hash.slice(1));
  const named = address.get('document');
  if (named) return /^[a-z\d]{1,32}$/.test(named) ? named : MAIN;
  const { documents, startsIn }: Home = await (await call('page/home')).json();
  if (startsIn && !address.has('home')) return startsIn;
  return documents.some(({ key }) => key === MAIN) ? crypto.getRandomValues(new Uint32Array(1))[0].toString(16) : MAIN;
}

export function App(): JSX.Element | null {
  const [key, setKey] = useState<string>();
  const [failure, setFailure] = useState<unknown>();
  useEffect(() => {
    const follow = (): unknown =>
      documentToOpen().then(setKey, (error) => {
        setFailure(error);
        if (!isRefusal(error)) setTimeout(follow, RETRY_MS);
      });
    follow();
    addEventListener('popstate', follow);
  }, []);
  if (key) return <Document key={key} documentKey={key} />;
  return isRefusal(failure) ? <SignIn /> : failure ? <Lost /> : null;
}

const isRefusal = (error: unknown): boolean => error instanceof ServerError && error.status === 401;

function Document({ documentKey }: { documentKey: string }): JSX.Element | null {
  current.document = documentKey;
  const { state, link, accept } = useSession(documentKey);
  if (link === 'refused') return <SignIn />;
  return state ? <Page state={state} accept={accept} isLost={link === 'lost'} /> : link === 'lost' ? <Lost /> : null;
}

function Lost(): JSX.Element {
  return (
    <main class="welcome">
      <h1>No answer</h1>
      <p role="alert">{LOST}</p>
    </main>
  );
}
