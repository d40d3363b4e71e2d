import type { Snapshot } from '../bytes/snapshot';
import type { JobContext } from '../jobs/job';
import { rulesOf } from './measure-run';
import { BYTE, compilePath, tooFew, type Form, type Loop, type Picker, type Picking, type Piece } from './pick';
import { WAITING } from './reader';
import { rootRun } from './root-run';
import { SnapshotReader, type JobReading } from './snapshot-reader';
import { under } from './stop';
import type { Elements } from './value-node';

export type { Piece };

const BATCH = 4096;

/** A loop under way, with what has been picked of its current element and not yet handed on. */
interface Level extends Picking {
  readonly loop: Loop;
  /** Null until it has been read. */
  total: number | undefined | null;
  /** Of the next element. */
  index: number;
  position: number;
  ended: boolean;
  handedOn: number;
}

/** What `paths` pick from each element, in batches. Throws `Stopped` after the pieces that come before the fault. */
export function walk(
  snapshot: Snapshot,
  elements: Elements,
  paths: readonly string[],
  form: Form,
  context: JobContext,
): AsyncIterable<Piece[]> {
  return new Walk(snapshot, elements, paths, form, context);
}

/** An element is measured, and so checked, before anything is picked of it. Memory follows the depth, not the counts. */
export class Walk {
  readonly reader: SnapshotReader;
  private readonly levels: Level[] = [];
  private readonly root: Level;

  constructor(
    snapshot: Snapshot,
    { type, placement }: Elements,
    paths: readonly string[],
    private readonly form: Form,
    private readonly context: JobContext,
    options?: JobReading,
  ) {
    this.reader = new SnapshotReader(snapshot, placement, context, options);
    const pickers = paths.map((path) => compilePath(type, path, form));
    const pickAll: Picker = (...place) => pickers.forEach((pick) => pick(...place));
    const run = rootRun(type, placement, snapshot.size);
    const pick = pickers.length === 1 ? pickers[0] : pickAll;
    this.root = this.enter({ ...run, rules: rulesOf(run.type), from: 0, to: undefined, pick, path: '' });
  }

  /** How many of the root's elements have been read whole, and where the last of them ends. */
  get reached(): { readonly count: number; readonly end: number } {
    return { count: this.root.index, end: this.root.position };
  }

  /** Whether all that is picked of those elements has been handed on. */
  get isBetweenElements(): boolean {
    return this.levels.length <= 1;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Piece[]> {
    while (this.levels.length > 0) {
      const pieces: Piece[] = [];
      this.context.checkCancelled();
      try {
        this.fill(pieces);
      } catch (error) {
        if (pieces.length > 0) yield pieces;
        await this.reader.waitOut(error === WAITING ? error : under(this.path(), error));
        continue;
      }
      if (pieces.length > 0) yield pieces;
    }
  }

  private enter(loop: Loop): Level {
    const element = this.levels.at(-1)?.element ?? 0;
    const { reader } = this;
    const level = {
      loop,
      reader,
      picked: [],
      element,
      total: null,
      index: 0,
      position: loop.start,
      ended: false,
      handedOn: 0,
    };
    this.levels.push(level);
    return level;
  }

  private path(): string {
    return this.levels.map(({ loop }, i) => (i === 0 ? '' : `[${this.levels[i - 1].index - 1}]`) + loop.path).join('');
  }

  private fill(pieces: Piece[]): void {
    const { levels } = this;
    for (let steps = 0; steps < BATCH && levels.length > 0; steps++) {
      const level = levels[levels.length - 1];
      if (level.handedOn === level.picked.length && !this.advance(level)) levels.pop();
      else if (level.handedOn < level.picked.length) {
        const next = level.picked[level.handedOn++];
        if ('rules' in next) this.enter(next);
        else this.append(pieces, next);
      }
    }
  }

  private append(pieces: Piece[], piece: Piece): void {
    const last = this.form !== 'values' && piece.type === BYTE ? pieces.at(-1) : undefined;
    if (last?.type === BYTE && last.start + last.count === piece.start) last.count += piece.count;
    else pieces.push(piece);
  }

  /** Reads the next element, if there is one. A try that has to wait leaves nothing behind. */
  private advance(level: Level): boolean {
    const { loop, reader, index, position, picked } = level;
    const { rules, start, limit, scope, from, to } = loop;
    if (level.total === null) level.total = rules.count(reader, start, limit, scope);
    if (index === to) return false;
    if (level.ended || !rules.goesOn(index, level.total, position, limit)) {
      if (index < (to ?? from)) throw tooFew(start, index);
      return false;
    }
    while (picked.length > 0) picked.pop();
    level.handedOn = 0;
    if (level === this.root) level.element = index;
    try {
      const end = rules.step(reader, position, limit, scope, level.total);
      const { ended } = rules;
      const own = rules.type.element.kind === 'stream' ? reader.lastScope : undefined;
      if (index >= from) loop.pick(level, position, limit, scope, own);
      level.ended = ended;
      level.position = end;
      level.index++;
      return true;
    } catch (error) {
      picked.length = 0;
      throw rules.blame(error, reader, index, level.total, position, limit);
    }
  }
}
