import { UsageError } from '../../sdk/plugin/errors.js';

/** A step is not allowed here: the configuration denies its plugin, or it reaches past a server's root. */
export class Refusal extends UsageError {
  constructor(
    message: string,
    readonly plugin?: string,
  ) {
    super(message);
  }
}
