import { isSluiceError, messageOf, SluiceError } from '../../sdk/plugin/errors.js';

/** A step failed. The message names the step, and `cause` is what was thrown. */
export class StepError extends SluiceError {
  override readonly exitCode: number;

  constructor(label: string, cause: unknown) {
    // A plugin that calls itself is named once.
    const isNamed = cause instanceof StepError && cause.message.startsWith(`${label}:`);
    super(isNamed ? cause.message : `${label}${isSluiceError(cause) ? ':' : ' failed:'} ${messageOf(cause)}`, {
      cause,
    });
    this.exitCode = isSluiceError(cause) ? cause.exitCode : 1;
  }
}
