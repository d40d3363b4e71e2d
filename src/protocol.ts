import { parse, stringify } from 'devalue';
import type { Range } from './core/bytes/range';
import type { Selection } from './core/bytes/selection';
import type { AbiName } from './core/types/abi';
import type { Type } from './core/types/type';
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
}

export interface GridSettings {
  /** `auto` is the largest power of two that fits the width. */
  readonly bytesPerRow: number | 'auto';
  readonly groupSize: number;
  readonly offsetRadix: 'hex' | 'decimal';
  /** Added to every offset that is shown. */
  readonly baseAddress: bigint;
}

/** How the user named a type, which is enough to find it again. */
export interface TypeChoice {
  /** `f32`, `unsigned long`, `Particle`. */
  readonly spelling: string;
  /** The header's URI. */
  readonly header?: string;
  readonly abi: AbiName;
}

export interface AppliedType {
  /** Unique in its document, and kept when the type is moved or read again. */
  readonly id: number;
  readonly choice: TypeChoice;
  readonly placement: Placement;
  /** One element. */
  readonly type: Type;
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
  'applyStruct' | 'viewAsTypedArray' | 'changeType' | 'removeType' | 'chooseExport' | 'copy' | 'reload';

export type ToView =
  | { kind: 'document'; document: DocumentState }
  | { kind: 'settings'; settings: GridSettings }
  /** `active` is the one that the type bar should turn to. */
  | { kind: 'types'; applied: readonly AppliedType[]; active?: number }
  /** Selects and scrolls there; `focus` also gives the grid the keyboard. */
  | { kind: 'select'; selection: Selection; focus: boolean }
  /** Answers a `read`. `bytes` must be a plain `Uint8Array` that spans its whole buffer. */
  | { kind: 'bytes'; id: number; bytes: Uint8Array }
  | { kind: 'failed'; id: number; message: string };

export type ToHost =
  /** Answered with `settings`, `document` and `types`. */
  | { kind: 'ready' }
  | { kind: 'read'; id: number; revision: number; range: Range }
  | { kind: 'focus'; focus: Focus }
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
