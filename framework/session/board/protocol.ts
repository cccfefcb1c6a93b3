// What the workbench's page and its server say to each other. It is theirs alone, and may change with any release.
import type { Message } from '../../../sdk/plugin/hooks.js';
import type { Action } from '../../../sdk/view/action.js';
import type { ParamsSchema, Schema } from '../../registry/declaration.js';
import type { Args } from '../../runtime/call.js';
import type { BoardStep, Ref } from './board.js';
import type { StepWish } from './make-step.js';
import type { Work } from './results.js';

export type { Args, Ref, StepWish };

export type Edit =
  | ({ readonly op: 'add' } & StepWish)
  /** With `isSlide`, it is one undo with the change before it. */
  | {
      readonly op: 'change';
      readonly name: string;
      readonly args: Args;
      readonly inputs?: StepWish['inputs'];
      readonly isSlide?: boolean;
    }
  | { readonly op: 'switch'; readonly name: string; readonly isOff: boolean }
  | { readonly op: 'remove'; readonly name: string }
  | { readonly op: 'act'; readonly action: Action }
  | { readonly op: 'show'; readonly object?: Ref; readonly view?: string; readonly settings?: Args }
  /** Reads a file, or loads a workspace. */
  | { readonly op: 'open'; readonly file: string }
  | { readonly op: 'undo' | 'redo' | 'cancel' | 'retry' | 'example' };

export interface StepState extends BoardStep, Partial<Pick<Work, 'status' | 'share' | 'error' | 'messages'>> {
  readonly text: string;
  /** The parameters that suit a slider, a list or a switch, if it led to the object on show. */
  readonly controls?: Readonly<Record<string, Schema>>;
}

export interface SessionState {
  /** Grows with every change. */
  readonly version: number;
  readonly steps: readonly StepState[];
  readonly chain: string;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly problems: readonly string[];
  readonly shown?: {
    readonly object: Ref;
    readonly tabs: readonly { readonly id: string; readonly title: string }[];
    readonly view: string;
    readonly params: ParamsSchema['properties'];
    readonly settings: Args;
    /** Changes whenever the picture would. */
    readonly key: string;
  };
}

export interface Picture {
  readonly key: string;
  readonly title: string;
  readonly html: string;
  readonly messages: readonly Message[];
  /** What the view chose for its open parameters, and the values to offer for them. */
  readonly settings: Args;
  readonly suggestions: Readonly<Record<string, readonly string[]>>;
}

export interface Offers {
  readonly topics: readonly {
    readonly heading: string;
    readonly steps: readonly {
      readonly id: string;
      readonly summary: string;
      readonly words: string;
      readonly lacks?: string;
    }[];
  }[];
  readonly formats: readonly { readonly format: string; readonly extension: string }[];
}

/** For a step to add, or with `name` for one to change. */
export type FormWish = StepWish & { readonly name?: string };

export interface Form {
  readonly summary: string;
  readonly description?: string;
  readonly params: ParamsSchema;
  readonly inputs: readonly {
    readonly port: string;
    readonly isOptional: boolean;
    readonly options: readonly Ref[];
    readonly chosen: Ref | null;
  }[];
  readonly suggestions: Picture['suggestions'];
  readonly canFilter: boolean;
  /** For a file: its first rows, and what was detected for the parameters that are left out. */
  readonly preview?: { readonly html: string; readonly detected: Args };
}

export type ExportWish =
  { readonly what: 'workflow' | 'report' | 'workspace' } | { readonly what: 'object'; readonly format: string };
