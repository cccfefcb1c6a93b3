import { useCallback, useEffect, useState } from 'preact/hooks';
import type { PageState } from '../session/protocol.js';
import { AUTHOR, call, ServerError } from './api.js';

export type Link = 'open' | 'lost' | 'refused';

const RETRY_MS = 1000;

/** A browser has only six connections to a server, so a tab that nobody looks at must not hold one. */
async function whileHidden(): Promise<void> {
  while (document.hidden)
    await new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));
}

/** Follows the session on the server. `accept` takes a state that came as the answer to an edit. */
export function useSession(key: string): { state?: PageState; link: Link; accept(state: PageState): void } {
  const [state, setState] = useState<PageState>();
  const [link, setLink] = useState<Link>('open');
  const accept = useCallback(
    (next: PageState) => setState((old) => (old && old.version >= next.version ? old : next)),
    [],
  );
  useEffect(() => {
    const left = new AbortController();
    async function follow(): Promise<void> {
      for (let after = 0; !left.signal.aborted; ) {
        try {
          if (after > 0) await whileHidden();
          const next: PageState = await (
            await call(`page/state?after=${after}&author=${AUTHOR}&document=${key}`, { signal: left.signal })
          ).json();
          (after === 0 ? setState : accept)(next);
          after = next.version;
          setLink('open');
        } catch (error) {
          const isRefused = error instanceof ServerError && error.status === 401;
          setLink(isRefused ? 'refused' : 'lost');
          if (isRefused) return;
          after = 0;
          await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        }
      }
    }
    void follow();
    return () => left.abort();
  }, [accept]);
  return { state, link, accept };
}
