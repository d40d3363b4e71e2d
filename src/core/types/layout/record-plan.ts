/** What the layout rules need to know of one member. Sizes and alignments are in bytes. */
export interface MemberPlan {
  readonly size: number;
  /** The alignment of the member's type, which an attribute on a typedef may have raised or lowered. */
  readonly align: number;
  /** The same, had the typedef carried no attribute. */
  readonly naturalAlign: number;
  /** What attributes on the type, or on anything inside it, demand; else 0. MSVC never packs below it. */
  readonly requiredAlign: number;
  /** What attributes on the member itself ask for; else 0. */
  readonly explicitAlign: number;
  readonly packed: boolean;
  readonly named: boolean;
  /** In bits, for a bit-field. */
  readonly width?: number;
}

export interface RecordPlan {
  readonly union: boolean;
  readonly language: 'c' | 'c++';
  readonly members: readonly MemberPlan[];
  readonly packed: boolean;
  /** What attributes on the record ask for; else 0. */
  readonly explicitAlign: number;
  /** From `#pragma pack`. */
  readonly pragmaPack?: number;
  /** From the compiler's command line. */
  readonly defaultPack?: number;
}

export interface Place {
  readonly offset: number;
  /** For a bit-field, the bits that come before it in the byte at `offset`: 0 to 7. */
  readonly bit: number;
  readonly align: number;
}

export interface RecordLayout {
  readonly size: number;
  readonly align: number;
  /** The alignment that the record keeps inside a packed one; else 0. */
  readonly requiredAlign: number;
  /** One for each member of the plan. */
  readonly places: readonly Place[];
}

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

export function placeAtBit(bits: number, align: number): Place {
  return { offset: Math.floor(bits / 8), bit: bits % 8, align };
}
