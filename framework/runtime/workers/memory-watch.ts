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
  private readonly answers = new Map<string, { readonly isOver: boolean; readonly at: number }>();
  private smallestHeap = 0;

  constructor() {
    this.session.connect();
    // These listeners interrupt whatever this thread is running, Node's own timer code too, which a timer set from
    // here would corrupt. So they only take notes.
    this.session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      this.sessionIds.set(Number(/\d+/.exec(workerInfo.title)?.[0] ?? workerInfo.workerId), sessionId);
    });
    this.session.on('NodeWorker.receivedMessageFromWorker', ({ params: { sessionId, message } }) => {
      const { id, result } = JSON.parse(message);
      if (id !== undefined)
        this.answers.set(sessionId, { isOver: result?.result?.value === true, at: performance.now() });
    });
    this.session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  }

  /** Watches a thread until the result is called. */
  watch(threadId: number, isAlone: () => boolean, onOver: () => void): () => void {
    let sessionId: string | undefined;
    let askedAt: number | undefined;
    let nextAt = 0;
    const timer = setInterval(() => {
      sessionId ??= this.sessionIds.get(threadId);
      if (sessionId === undefined) return;
      const answer = this.answers.get(sessionId);
      this.answers.delete(sessionId);
      if (answer && askedAt !== undefined) {
        // Near its budget a worker collects garbage to answer, and must be left as long for its work.
        nextAt = answer.isOver ? Number.POSITIVE_INFINITY : answer.at + Math.min(answer.at - askedAt, 200);
        askedAt = undefined;
        if (answer.isOver) onOver();
      }
      if (askedAt !== undefined || performance.now() < nextAt) return;
      askedAt = performance.now();
      this.session.post('NodeWorker.sendMessageToWorker', { sessionId, message: question(isAlone()) });
    }, PAUSE_MS);
    return () => clearInterval(timer);
  }

  /**
   * Gives back the host's empty heap, some 30 MB after a large object has passed through. An ordinary collection keeps
   * it for later use.
   */
  async shrinkHost(budget: number): Promise<void> {
    const { rss, heapTotal } = process.memoryUsage();
    if (rss < budget / 2 || heapTotal < this.smallestHeap + Math.max(budget / 32, this.smallestHeap / 8)) return;
    this.smallestHeap = heapTotal;
    // The inspector's work does not keep the process alive, so a timer does.
    const waiting = setInterval(() => {}, 1000);
    await new Promise((resolve) => this.session.post('HeapProfiler.collectGarbage', resolve));
    clearInterval(waiting);
    this.smallestHeap = process.memoryUsage().heapTotal;
  }

  close(): void {
    this.session.disconnect();
  }
}
