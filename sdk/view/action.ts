/** A step with its arguments, as in a chain: `{ step: 'filter-cases', args: { contains: ['Pay'] } }`. */
export interface StepCall {
  readonly step: string;
  /** Its parameters, as JSON. The workbench binds its inputs. */
  readonly args?: Readonly<Record<string, unknown>>;
}

/**
 * Something that a click on a part of a display offers. The workbench shows it in a menu; a report leaves it out.
 *
 * The step takes the object on show, or else the nearest one that this was made from. A step that gives the type that
 * it takes joins that object's filters. A view opens with the arguments as its settings. Any other makes a new object.
 */
export interface Action extends StepCall {
  readonly label: string;
  /** How many cases it keeps, if it filters a log or gives one. The menu shows it, so it must be exact. */
  readonly cases?: number;
  /** Steps to run after it, each on what the one before gave. */
  readonly next?: readonly StepCall[];
}
