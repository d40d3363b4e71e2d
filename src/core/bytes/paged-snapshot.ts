import { lengthOf, type Range } from './range';
import { Snapshot } from './snapshot';

export interface Paging {
  readonly pageSize: number;
  readonly maxPages: number;
}

interface Page {
  readonly loading: Promise<Uint8Array>;
  bytes?: Uint8Array;
}

/** A bounded cache in front of a slow source. A page that failed stays failed, so a view cannot ask in a loop. */
export class PagedSnapshot extends Snapshot {
  /** Least recently used first. */
  private readonly pages = new Map<number, Page>();

  constructor(
    readonly size: number,
    private readonly load: (range: Range) => Promise<Uint8Array>,
    private readonly paging: Paging,
    /** Called when a page has arrived or failed. */
    private readonly onSettled: (error?: unknown) => void,
  ) {
    super();
  }

  /** The bytes if they are all here; otherwise asks for the rest and returns undefined. */
  peek(range: Range): Uint8Array | undefined {
    const pages = this.pagesOf(range).map((page) => page.bytes);
    if (!pages.every((bytes) => bytes !== undefined)) return undefined;
    const target = new Uint8Array(lengthOf(range));
    this.copy(pages, target, range.start);
    return target;
  }

  prefetch({ start, end }: Range): void {
    this.pagesOf({ start: Math.max(0, start), end: Math.min(end, this.size) });
  }

  protected async fill(target: Uint8Array, start: number): Promise<void> {
    const pages = this.pagesOf({ start, end: start + target.length });
    this.copy(await Promise.all(pages.map((page) => page.loading)), target, start);
  }

  private copy(pages: readonly Uint8Array[], target: Uint8Array, start: number): void {
    let done = 0;
    for (const page of pages) {
      const skip = done === 0 ? start % this.paging.pageSize : 0;
      const part = page.subarray(skip, skip + target.length - done);
      target.set(part, done);
      done += part.length;
    }
  }

  private pagesOf({ start, end }: Range): Page[] {
    const { pageSize } = this.paging;
    const pages: Page[] = [];
    if (end <= start) return pages;
    for (let at = start - (start % pageSize); at < end; at += pageSize) pages.push(this.pageAt(at));
    return pages;
  }

  private pageAt(start: number): Page {
    const page = this.pages.get(start) ?? this.request(start);
    this.pages.delete(start);
    this.pages.set(start, page);
    if (this.pages.size > this.paging.maxPages) this.pages.delete(this.pages.keys().next().value!);
    return page;
  }

  private request(start: number): Page {
    const range = { start, end: Math.min(start + this.paging.pageSize, this.size) };
    const page: Page = {
      loading: this.load(range).then((bytes) => {
        if (bytes.length !== lengthOf(range)) throw new Error('The file became shorter while it was read.');
        return (page.bytes = bytes);
      }),
    };
    page.loading.then(() => this.onSettled(), this.onSettled);
    return page;
  }
}
