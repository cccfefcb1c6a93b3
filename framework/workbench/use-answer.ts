import { useEffect, useState } from 'preact/hooks';
import { ask, textOf } from './api.js';

/** What the server says to a question, which is asked again whenever it changes. The old answer stays until the new one is there. */
export function useAnswer<T>(
  path: string,
  question: object | undefined,
): { answer?: T; error?: string; isStale: boolean } {
  const key = JSON.stringify(question);
  const [state, setState] = useState<{ key?: string; answer?: T; error?: string }>({});
  useEffect(() => {
    if (!question) return undefined;
    const stop = new AbortController();
    ask<T>(path, question, stop.signal).then(
      (answer) => setState({ key, answer }),
      (error) => stop.signal.aborted || setState((old) => ({ key, answer: old.answer, error: textOf(error) })),
    );
    return () => stop.abort();
  }, [key]);
  return question ? { ...state, isStale: state.key !== key } : { isStale: false };
}
