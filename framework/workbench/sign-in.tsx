import type { JSX } from 'preact';
import { hasToken, takeToken } from './api.js';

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
      {hasToken() && (
        <p class="prose bad" role="alert">
          That token is wrong. A server that was started again has a new one.
        </p>
      )}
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
