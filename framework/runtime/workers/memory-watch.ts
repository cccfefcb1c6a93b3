import { Session } from 'node:inspector';
import { MEMORY_PROBE } from './protocol.js';

const PAUSE_MS = 15;
const question = (isAlone: boolean): string =>
  JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression: `${MEMORY_PROBE}(${isAlone})` } });

/**
 * Asks workers whether they are over budget. A heap limit misses typed arrays, and a busy worker answers no message,
 * but the inspector interrupts it. The session is inside the process: no port is opened.
 */
export class MemoryWatch {
  private readonly session = new Session();
  private readonly sessionIds = new Map<number, string>();
  private readonly listeners = new Map<string, (isOver: boolean) => void>();

  constructor() {
    this.session.connect();
    this.session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      this.sessionIds.set(Number(/\d+/.exec(workerInfo.title)?.[0] ?? workerInfo.workerId), sessionId);
    });
    this.session.on('NodeWorker.receivedMessageFromWorker', ({ params: { sessionId, message } }) => {
      const { id, result } = JSON.parse(message);
      if (id !== undefined) this.listeners.get(sessionId)?.(result?.result?.value === true);
    });
    this.session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  }

  /** Watches a thread until the result is called. */
  watch(threadId: number, isAlone: () => boolean, onOver: () => void): () => void {
    let timer: NodeJS.Timeout;
    let sessionId: string | undefined;
    const ask = (): void => {
      sessionId = this.sessionIds.get(threadId);
      const asked = performance.now();
      if (sessionId === undefined) return void wait(0);
      // Near its budget a worker collects garbage to answer, and must be left as long for its work.
      this.listeners.set(sessionId, (isOver) => (isOver ? onOver() : wait(performance.now() - asked)));
      this.session.post('NodeWorker.sendMessageToWorker', { sessionId, message: question(isAlone()) });
    };
    const wait = (spent: number): void => {
      clearTimeout(timer);
      timer = setTimeout(ask, PAUSE_MS + Math.min(spent, 200));
    };
    wait(0);
    return () => {
      clearTimeout(timer);
      this.listeners.delete(sessionId ?? '');
    };
  }

  close(): void {
    this.session.disconnect();
  }
}
