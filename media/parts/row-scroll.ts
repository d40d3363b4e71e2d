import { computed, type ReadonlySignal } from '@preact/signals';

interface Rows {
  /** The first row that is wanted at the top, which may be out of range. */
  readonly wanted: () => number;
  readonly setWanted: (row: number) => void;
  readonly count: () => number;
  /** In CSS pixels. */
  readonly rowHeight: () => number;
  readonly height: () => number;
}

/** Scrolling by row index. An element cannot be as tall as a large file, so the browser's own will not do. */
export class RowScroll {
  readonly count: ReadonlySignal<number>;
  /** The rows that fit whole. */
  readonly page: ReadonlySignal<number>;
  readonly lastTop: ReadonlySignal<number>;
  readonly top: ReadonlySignal<number>;
  /** One past the last row that shows, if only in part. */
  readonly end: ReadonlySignal<number>;
  private wheelRest = 0;

  constructor(private readonly rows: Rows) {
    this.count = computed(rows.count);
    this.page = computed(() => Math.max(1, Math.floor(rows.height() / rows.rowHeight())));
    this.lastTop = computed(() => Math.max(0, this.count.value - this.page.value));
    this.top = computed(() => Math.min(rows.wanted(), this.lastTop.value));
    this.end = computed(() => Math.min(this.count.value, this.top.value + this.page.value + 1));
  }

  to(row: number): void {
    this.rows.setWanted(Math.max(0, Math.min(Math.round(row), this.lastTop.peek())));
  }

  by(rows: number): void {
    this.to(this.top.peek() + rows);
  }

  /** Brings `row` into view if it is not: to the middle for a jump, else to the nearer edge. */
  reveal(row: number, jump: boolean): void {
    const top = this.top.peek();
    const page = this.page.peek();
    if (row >= top && row < top + page) return;
    this.to(jump ? row - Math.floor(page / 2) : row < top ? row : row - page + 1);
  }

  readonly onWheel = (event: WheelEvent): void => {
    if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    const rowsPerUnit = [1 / this.rows.rowHeight(), 1, this.page.peek()][event.deltaMode];
    // Alt scrolls five times as fast, as in the text editor.
    this.wheelRest += event.deltaY * rowsPerUnit * (event.altKey ? 5 : 1);
    const whole = Math.trunc(this.wheelRest);
    this.wheelRest -= whole;
    this.by(whole);
  };
}
