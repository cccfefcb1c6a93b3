import { useCallback, useEffect, useState } from 'preact/hooks';
import type { SessionState } from '../session/board/protocol.js';
import { ask, ServerError } from './api.js';

export type Link = 'open' | 'lost' | 'refused';

const RETRY_MS = 1000;

/** Follows the session on the server. `accept` takes a state that came as the answer to an edit. */
export function useSession(): { state?: SessionState; link: Link; accept(state: SessionState): void } {
  const [state, setState] = useState<SessionState>();
  const [link, setLink] = useState<Link>('open');
  const accept = useCallback(
    (next: SessionState) => setState((old) => (old && old.version >= next.version ? old : next)),
    [],
  );
  useEffect(() => {
    async function follow(): Promise<void> {
      for (let after = 0; ; ) {
        try {
          const next = await ask<SessionState>(`state?after=${after}`);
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
  }, [accept]);
  return { state, link, accept };
}
