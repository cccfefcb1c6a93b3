// What the workbench's page and its server say to each other. It is theirs alone, and may change with any release.
import type { Message } from '../../sdk/plugin/hooks.js';
import type { Format } from '../../sdk/view/format.js';
import type { Edit, Outcome } from '../document/commands.js';
import type { DocumentStep, Ref, ViewChoices, WorkflowDocument } from '../document/document.js';
import type { NewStep } from '../document/make-step.js';
import type { ParamsSchema, Schema, Shortcut } from '../registry/declaration.js';
import type { SceneContent } from '../renderer/scene.js';
import type { Args } from '../runtime/call.js';
import type { Progress } from './document-runner.js';

export type { Args, Edit, Ref };

/** The document and the revision that a page had on its screen. */
export type Seen = Pick<WorkflowDocument, 'id' | 'revision'>;

export interface EditRequest {
  readonly edit: Edit;
  readonly author: string;
  readonly seen: Seen;
}

export type EditAnswer = Omit<Outcome, 'document'> & { readonly state: PageState };

export interface StepState extends DocumentStep, Pick<Progress, 'status' | 'share' | 'messages'> {
  readonly title: string;
  readonly text: string;
  /** What it does, in words. */
  readonly sentence: string;
  /** By port: the size of the output, and for a filter what it keeps. */
  readonly extents: Readonly<Record<string, string | undefined>>;
  readonly error?: string;
  readonly isCancelled: boolean;
  /** The parameters that suit a slider, a list or a switch. */
  readonly controls: Readonly<Record<string, Schema>>;
}

export interface ViewTab {
  readonly id: string;
  readonly title: string;
  readonly params: ParamsSchema['properties'];
  readonly views: readonly string[];
}

export interface PageState extends Seen, Pick<WorkflowDocument, 'name' | 'bookmark'> {
  /** Grows with every change, of progress too. */
  readonly version: number;
  /** Each filter comes right after its object. */
  readonly steps: readonly StepState[];
  readonly chain: string;
  /** By object: a text that changes whenever it might. */
  readonly keys: Readonly<Record<string, string>>;
  /** By type. */
  readonly tabs: Readonly<Record<string, readonly ViewTab[]>>;
  readonly shortcuts: Readonly<
    Record<string, readonly { readonly heading: string; readonly items: readonly Shortcut[] }[]>
  >;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly problems: readonly string[];
  /** By name, when each file that a step had read was last found changed. */
  readonly changedFiles: Readonly<Record<string, number>>;
}

export interface SceneRequest {
  readonly object: Ref;
  readonly view?: string;
  readonly settings?: Args;
}

export interface PageScene extends Omit<SceneContent, 'parts'> {
  /** The same for the same content. */
  readonly key: string;
  readonly messages: readonly Message[];
  /** The values to offer for the view's parameters. */
  readonly suggestions: Readonly<Record<string, readonly string[]>>;
}

export interface Offer {
  readonly id: string;
  readonly title?: string;
  readonly summary: string;
  /** What a search looks in, best first. */
  readonly texts: readonly string[];
  readonly lacks?: string;
}

export interface Offers {
  readonly topics: readonly { readonly heading: string; readonly steps: readonly Offer[] }[];
  readonly formats: readonly { readonly format: string; readonly extension: string }[];
}

/** For a step to add, or with `name` for one to change. */
export type FormRequest = NewStep & { readonly name?: string };

export interface Form {
  readonly title?: string;
  readonly summary: string;
  readonly description?: string;
  readonly params: ParamsSchema;
  readonly inputs: readonly {
    readonly port: string;
    readonly isOptional: boolean;
    readonly options: readonly Ref[];
    readonly chosen: Ref | null;
    /** The files that could be opened for it, and if nothing fits yet, a step that would make one. */
    readonly files: readonly string[];
    readonly maker?: { readonly use: string; readonly title: string };
  }[];
  readonly suggestions: PageScene['suggestions'];
  readonly canFilter: boolean;
  /** Whether the form can say how much it would keep. */
  readonly hasEffect?: boolean;
  /** Why a file cannot be read as the arguments stand. */
  readonly problem?: string;
  /** For a file: its first rows, and what was detected for the parameters that are left out. */
  readonly preview?: Pick<SceneContent, 'blocks'> & { readonly detected: Args };
}

/** What there is to pick from for a parameter: values to tick, or the bars of a histogram. */
export interface Distribution {
  readonly caption: string;
  readonly format?: Format;
  readonly rows: readonly {
    readonly value?: unknown;
    readonly from?: number | string;
    readonly to?: number | string;
    readonly count: number;
  }[];
}

export interface Listing {
  readonly folders: readonly string[];
  readonly files: readonly { readonly name: string; readonly bytes: number }[];
  readonly isCut: boolean;
}

export interface Home {
  readonly documents: readonly {
    readonly key: string;
    readonly name: string;
    readonly steps: number;
    readonly savedAt: number;
    readonly seen: Seen;
  }[];
  readonly startsIn?: string;
}

export interface ExportRequest {
  readonly what: 'workflow' | 'report' | 'workspace' | 'object';
  /** For one object. */
  readonly object?: Ref;
  readonly format?: string;
  /** For a workflow, in which a view whose controls were moved is a step too. */
  readonly choices?: ViewChoices;
}
