import { UsageError } from 'sluice-pm/sdk';

const COMMENTS = /--.*|\/\*[\s\S]*?(\*\/|$)/g;

export const ONE_SELECT = 'query must be a single SELECT, such as: select * from events';

/** Refuses at once what is plainly no SELECT. It is the database that keeps a query from writing. */
export function requireSelect(query: string): void {
  if (!/^[\s(]*(select|with|values|table)\b/i.test(query.replace(COMMENTS, ' '))) throw new UsageError(ONE_SELECT);
}
