import { UsageError } from '../../sdk/plugin/errors.js';
import { MAIN } from '../document/document.js';
import type { LiveEngine } from './live-engine.js';
import { Session } from './session.js';

/** A session for each document of each user. Without a proxy that names users, there is one user. */
export class Sessions {
  /** The document that a page starts in if its address names none. Without it, the page lists them all. */
  startsIn?: string;
  private readonly sessions = new Map<string, Session>();

  /** Beyond `limit`, the one that was used longest ago is closed. It is read back from its file when its user returns. */
  constructor(
    readonly live: LiveEngine,
    private readonly limit: number,
  ) {}

  async of(user = '', key = MAIN): Promise<Session> {
    if (!/^[a-z\d]{1,32}$/.test(key)) throw new UsageError('That is not the address of a document.');
    const name = `${key} ${user}`;
    const session = this.sessions.get(name) ?? new Session(this.live, user, key);
    this.sessions.delete(name);
    this.sessions.set(name, session);
    for (const [oldName, old] of [...this.sessions].slice(0, -this.limit)) {
      old.close();
      this.sessions.delete(oldName);
    }
    await session.refresh();
    return session;
  }

  close(): void {
    for (const session of this.sessions.values()) session.close();
  }
}
