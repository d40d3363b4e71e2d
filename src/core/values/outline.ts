/** A row of a tree: the child to take at each level, from the top. */
export type Address = readonly number[];

/** The rows that are open, and nothing of those that are not. Plain JSON. */
export interface Opened {
  readonly [index: number]: Opened | undefined;
}

/** The visible rows below an open row, and those below each of its open children. */
interface Branch {
  readonly rows: number;
  readonly open: readonly { index: number; rows: number }[];
}

/** Numbers the visible rows of a tree by arithmetic, at a cost that follows the open rows and not their children. */
export class Outline {
  constructor(
    private readonly opened: Opened,
    private readonly childCount: (address: Address) => number,
  ) {}

  private readonly branches = new Map<string, Branch>();

  get rowCount(): number {
    return this.branch([]).rows;
  }

  isOpen(address: Address): boolean {
    return openedAt(this.opened, address) !== undefined;
  }

  addressOf(row: number): Address {
    const address: number[] = [];
    // `rest` counts the rows below `address` that come before the wanted one.
    for (let rest = row; ;) {
      let inside: number | undefined;
      for (const { index, rows } of this.branch(address).open) {
        if (rest <= index) break;
        if (rest <= index + rows) {
          inside = index;
          break;
        }
        rest -= rows;
      }
      if (inside === undefined) return [...address, rest];
      address.push(inside);
      rest -= inside + 1;
    }
  }

  /** The row of `address`, or of its nearest ancestor that shows. */
  rowOf(address: Address): number {
    let row = -1;
    for (const [depth, index] of address.entries()) {
      const parent = address.slice(0, depth);
      if (!this.isOpen(parent)) break;
      row += 1 + index;
      for (const sibling of this.branch(parent).open) if (sibling.index < index) row += sibling.rows;
    }
    return row;
  }

  private branch(address: Address): Branch {
    let branch = this.branches.get(address.join());
    if (!branch) {
      const count = this.childCount(address);
      const open = Object.keys(openedAt(this.opened, address) ?? {})
        .map(Number)
        .filter((index) => index < count)
        .sort((a, b) => a - b)
        .map((index) => ({ index, rows: this.branch([...address, index]).rows }));
      branch = { rows: open.reduce((sum, { rows }) => sum + rows, count), open };
      this.branches.set(address.join(), branch);
    }
    return branch;
  }
}

function openedAt(opened: Opened, address: Address): Opened | undefined {
  return address.reduce<Opened | undefined>((level, index) => level?.[index], opened);
}

/** Opens `address` and all above it. */
export function open(opened: Opened, [index, ...rest]: Address): Opened {
  return index === undefined ? opened : { ...opened, [index]: open(opened[index] ?? {}, rest) };
}

/** Closes `address` and all below it. */
export function close(opened: Opened, [index, ...rest]: Address): Opened {
  const child = opened[index];
  if (!child) return opened;
  if (rest.length > 0) return { ...opened, [index]: close(child, rest) };
  return Object.fromEntries<Opened | undefined>(
    Object.entries(opened as Record<string, Opened>).filter(([key]) => Number(key) !== index),
  );
}
