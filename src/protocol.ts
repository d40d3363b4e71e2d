import { parse, stringify } from 'devalue';
import type { Range } from './core/bytes/range';
import type { Selection } from './core/bytes/selection';
import type { ExportedElements } from './core/jobs/export-options';
import type { Readings } from './core/jobs/reading-jobs';
import type { AbiName } from './core/types/abi';
import type { Location, Type } from './core/types/type';
import type { Placement } from './core/values/placement';

export type Pane = 'hex' | 'text';

export interface DocumentState {
  /** Rises whenever the bytes may have changed. */
  readonly revision: number;
  readonly size: number;
  readonly name: string;
  readonly readOnly: boolean;
  /** Why there are no bytes to show: the file has vanished, cannot be read, is a folder. */
  readonly problem?: string;
  /** The known format that the file seems to have, such as `WAV audio`. */
  readonly format?: string;
}

export interface GridSettings {
  /** `auto` is the largest power of two that fits the width. */
  readonly bytesPerRow: number | 'auto';
  readonly groupSize: number;
  readonly offsetRadix: 'hex' | 'decimal';
  /** Added to every offset that is shown. */
  readonly baseAddress: bigint;
}

/** What a type is laid out for. */
export interface Target {
  readonly abi: AbiName;
  /** As if the header stood under `#pragma pack(N)`. */
  readonly pack?: number;
}

/** How the user named a type, which is enough to find it again. */
export interface TypeChoice extends Target {
  /** `f32`, `unsigned long`, `Particle`. */
  readonly spelling: string;
  /** The header's URI. */
  readonly header?: string;
  /** The file describes itself: the type and its placement come from its own header. */
  readonly format?: 'npy';
}

export interface AppliedType {
  /** Unique in its document, and kept when the type is moved or read again. */
  readonly id: number;
  readonly choice: TypeChoice;
  readonly placement: Placement;
  /** One element. */
  readonly type: Type;
  /** Why the header no longer gives this type, which is then the last one that it gave. */
  readonly stale?: string;
}

/** What the commands need to know of an editor. */
export interface Focus {
  readonly selection: Selection;
  readonly pane: Pane;
  /** The applied type that the type bar shows. */
  readonly appliedId?: number;
  /** The field at the cursor, as a path from one element such as `pos.x`; empty for an element that is a scalar. */
  readonly field?: string;
}

/** Commands that a button or a key in the webview may run, without their `binlens.` prefix. */
export type ViewCommand =
  | 'suggestType'
  | 'applyFormat'
  | 'addType'
  | 'applyStruct'
  | 'viewAsTypedArray'
  | 'changeType'
  | 'removeType'
  | 'chooseExport'
  | 'copy'
  | 'reload';

/** Commands that the page carries out itself, without their `binlens.` prefix. */
export const VIEW_ACTIONS = [
  'goToElement',
  'copyAsText',
  'copyAsJson',
  'toggleTypedCells',
  'showTable',
  'showPlot',
  'showImage',
  'showStatistics',
] as const;
export type ViewAction = (typeof VIEW_ACTIONS)[number];

/** What a page can ask the extension to work out. */
export interface Questions extends Readings {
  resolveType: { request: { choice: TypeChoice }; answer: Type };
  /** The other targets on which the type's size divides `room` bytes, the likeliest first. */
  fittingTargets: { request: { choice: TypeChoice; room: number }; answer: readonly (Target & { size: number })[] };
}

export type QuestionName = keyof Questions;
export type Request<Name extends QuestionName> = Questions[Name]['request'];
export type Answer<Name extends QuestionName> = Questions[Name]['answer'];

export type ToView =
  | { kind: 'document'; document: DocumentState }
  | { kind: 'settings'; settings: GridSettings }
  /** `active` is the one that the type bar should turn to. */
  | { kind: 'types'; applied: readonly AppliedType[]; active?: number }
  /** Selects and scrolls there; `focus` also gives the grid the keyboard. */
  | { kind: 'select'; selection: Selection; focus: boolean }
  /** Answers a `read`. `bytes` must be a plain `Uint8Array` that spans its whole buffer. */
  | { kind: 'bytes'; id: number; bytes: Uint8Array }
  | { kind: 'action'; action: ViewAction }
  | { kind: 'progress'; id: number; done: number; total: number }
  | { kind: 'answer'; id: number; answer: Answer<QuestionName> }
  /** Ends a `read` or an `ask`. */
  | { kind: 'failed'; id: number; message: string }
  /** For the layout page: what to show. Sent again whenever the header may have changed. */
  | { kind: 'layoutOf'; choice: TypeChoice };

export type ToHost =
  /** Answered with `settings`, `document` and `types`. */
  | { kind: 'ready' }
  | { kind: 'read'; id: number; revision: number; range: Range }
  | { kind: 'ask'; id: number; name: QuestionName; request: Request<QuestionName> }
  /** The page no longer waits for the answer to an `ask`. */
  | { kind: 'cancel'; id: number }
  | { kind: 'focus'; focus: Focus }
  /** Lays the type out again, and gives it the ABI's byte order if that is a new ABI. */
  | { kind: 'retarget'; appliedId: number; target: Target }
  /** Asks where to write `what`, and first how if `withOptions`. `part` names it in the default file name. */
  | { kind: 'export'; part: string; what: ExportedElements; withOptions: boolean }
  | { kind: 'openDeclaration'; location: Location }
  | { kind: 'place'; appliedId: number; placement: Placement }
  | { kind: 'command'; command: ViewCommand }
  | { kind: 'copyText'; text: string };

/**
 * The `data-vscode-context` of a row that has a context menu, which its command gets as the argument.
 * The grid's own is `{ webviewSection: 'grid' }`.
 */
export interface RowContext {
  readonly webviewSection: 'inspector' | 'structure';
  /** What "Copy Value" copies. */
  readonly binlensValue?: string;
  readonly binlensDeclaration?: Location;
}

/** A message in transit. Plain JSON would lose `bigint`, NaN and -0, and repeat the parts that types share. */
export interface Envelope {
  readonly text: string;
  readonly bytes?: Uint8Array;
}

export function seal(message: ToView | ToHost): Envelope {
  if (!('bytes' in message)) return { text: stringify(message) };
  const { bytes, ...rest } = message;
  return { text: stringify(rest), bytes };
}

export function unseal<Message extends ToView | ToHost>({ text, bytes }: Envelope): Message {
  const message = parse(text) as Message;
  return bytes ? { ...message, bytes } : message;
}
