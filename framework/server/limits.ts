/** What a server takes on. docs/server.md states them. */
export const LIMITS = {
  /** The bytes of a request's JSON. */
  body: 1 << 20,
  /** The megabytes of an uploaded file, unless --max-upload says otherwise. */
  upload: 2048,
  /** The megabytes of results that the workbench keeps for all users, unless --max-results says otherwise. */
  results: 1024,
  /** Runs and jobs that are running or waiting. */
  runs: 64,
  /** Finished jobs are kept for an hour, as long as they are no more than this, in number and in bytes. */
  finishedJobs: 200,
  finishedBytes: 256 << 20,
  finishedMs: 3_600_000,
  /** The workbench's documents in memory. Another is read back from its file when its user returns. */
  sessions: 128,
  connections: 1024,
} as const;
