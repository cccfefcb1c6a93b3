import type { TreePattern } from 'sluice-pm/sdk';

/** A regular expression for a tree's traces, with the character that stands for each activity. */
export class TreeRegex implements TreePattern {
  static readonly typeId: string = 'TreeRegex';

  constructor(
    readonly pattern: string,
    readonly symbols: Readonly<Record<string, string>>,
  ) {}
}
