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
  /** In C++, the class that the member is, or is an array of. */
  readonly record?: RecordLayout;
  /** For an array of classes, its elements over all dimensions. */
  readonly elements?: number;
  /** Public if absent. */
  readonly access?: 'public' | 'protected' | 'private';
  readonly reference?: boolean;
  /** Whether it has a default initialiser. */
  readonly initialised?: boolean;
  /** `[[no_unique_address]]` or `[[msvc::no_unique_address]]`. Each compiler ignores the other's spelling. */
  readonly noUniqueAddress?: 'standard' | 'msvc';
}

/** A constructor, destructor or assignment operator that a class declares. */
export interface SpecialFunction {
  readonly kind:
    | 'default constructor'
    | 'copy constructor'
    | 'move constructor'
    | 'other constructor'
    | 'copy assignment'
    | 'move assignment'
    | 'destructor';
  /** False for `= default` and `= delete` inside the class. */
  readonly provided: boolean;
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
  /** The direct bases as declared, none of them virtual. A class is known by its layout object: make one per class. */
  readonly bases?: readonly RecordLayout[];
  /** Whether the class itself declares a virtual function. */
  readonly virtualFunctions?: boolean;
  readonly specialFunctions?: readonly SpecialFunction[];
  /** From `__declspec(empty_bases)`. */
  readonly emptyBases?: boolean;
}

export interface Place {
  readonly offset: number;
  /** For a bit-field, the bits that come before it in the byte at `offset`: 0 to 7. */
  readonly bit: number;
  readonly align: number;
  /** Present where the ABI's compilers disagree on the place. */
  readonly warning?: string;
}

export interface RecordLayout {
  readonly size: number;
  readonly align: number;
  /** The alignment that the record keeps inside a packed one; else 0. */
  readonly requiredAlign: number;
  /** One for each member of the plan. */
  readonly places: readonly Place[];
  /** One for each base of the plan. */
  readonly baseOffsets: readonly number[];
  /** The vtable pointer that the class adds. Absent if it has none, or shares that of a base. */
  readonly vtablePointer?: Place;
  /** The bytes that it takes as a base. What follows may lie in the rest of `size`. */
  readonly baseSize: number;
  /** The same by GCC in C++20, where it may differ from clang. */
  readonly gccBaseSize?: number;
  readonly traits: ClassTraits;
  /** The bases and members that are, or hold, an empty class. */
  readonly emptyParts: readonly Subobject[];
  /** MSVC puts a byte between a base that ends with an object of no size and one that starts with such a base. */
  readonly zeroSized?: { readonly first: boolean; readonly last: boolean };
}

export type Operation = Exclude<SpecialFunction['kind'], 'other constructor'>;

export interface ClassTraits {
  readonly empty: boolean;
  readonly polymorphic: boolean;
  readonly packed: boolean;
  /** Plain old data as C++03 has it. */
  readonly pod: boolean;
  /** Whether it holds what GCC in C++20 denies a POD: any declared constructor, or `[[no_unique_address]]`. */
  readonly deniedByGcc: boolean;
  /** These two make plain old data as C++11 has it. */
  readonly trivial: boolean;
  readonly standardLayout: boolean;
  /** For each operation, whether the function that it would call is trivial. */
  readonly trivially: Readonly<Record<Operation, boolean>>;
  /** Whether it or a base has a member other than an unnamed bit-field. */
  readonly hasData: boolean;
  /** These two count its own members alone. */
  readonly hasMembers: boolean;
  readonly hasClassMembers: boolean;
  /** The size of the largest empty class inside it; else 0. */
  readonly largestEmpty: number;
}

/** A base, a member or an array of members. */
export interface Subobject {
  readonly record: RecordLayout;
  readonly offset: number;
  readonly elements: number;
}

/** The layout would take too long to find. The message is the reason. */
export class LayoutTooComplex extends Error {}

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

export function placeAtBit(bits: number, align: number): Place {
  return { offset: Math.floor(bits / 8), bit: bits % 8, align };
}
