import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../src/core/errors';
import { msUntilQuiet, version } from '../document';

export interface Task<Value> {
  /** For `ask`. */
  readonly signal: AbortSignal;
  readonly onProgress: (done: number, total: number) => void;
  /** Hands over a result that is not final. */
  readonly show: (partial: Value) => void;
}

export interface Work<Value> {
  /** For this very input and revision; partial while `busy`. */
  readonly value?: Value;
  /** The newest value of this source and revision, which may be of another part. */
  readonly latest?: Value;
  readonly busy: boolean;
  /** How much is done, from 0 to 1. */
  readonly share?: number;
  readonly problem?: string;
}

/** A drag or a held key starts work no more often than this. */
const PACE_MS = 50;

const typeIds = new WeakMap<object, number>();
let lastTypeId = 0;

/** Types can be large and can hold themselves, so they count by identity. The structs around a place follow from it. */
function keyOf(input: unknown): string {
  return JSON.stringify(input, (name, value: unknown) => {
    if (name === 'within') return undefined;
    if (name !== 'type' || typeof value !== 'object' || !value) return value;
    if (!typeIds.has(value)) typeIds.set(value, ++lastTypeId);
    return typeIds.get(value);
  });
}

interface State<Value> extends Omit<Work<Value>, 'latest'> {
  readonly key: string;
}

/** Runs `run` anew whenever `source`, `part` or the file changes, and stops it with the component. */
export function useWork<Value>(
  source: unknown,
  part: unknown,
  run: ((task: Task<Value>) => Promise<Value>) | undefined,
): Work<Value> {
  const scope = keyOf([version.value, source, !run]);
  const key = scope + keyOf(part);
  const [state, setState] = useState<State<Value>>();
  const last = useRef<{ started: number; stop?: AbortController; scope?: string; value?: Value }>({
    started: -PACE_MS,
  }).current;

  useEffect(() => {
    function start() {
      last.stop?.abort();
      if (!run) return;
      const { signal } = (last.stop = new AbortController());
      last.started = performance.now();
      setState({ key, busy: true });
      const update = (change: Partial<State<Value>>) => {
        if (signal.aborted) return;
        if ('value' in change) Object.assign(last, { scope, value: change.value });
        setState((before) => ({ ...before!, ...change }));
      };
      const onProgress = (done: number, total: number) => update({ share: total > 0 ? done / total : 0 });
      run({ signal, onProgress, show: (value) => update({ value }) }).then(
        (value) => update({ value, busy: false }),
        (error) => update({ value: undefined, problem: messageOf(error), busy: false }),
      );
    }
    if (msUntilQuiet() > 0) last.stop?.abort();
    const timer = setTimeout(start, Math.max(msUntilQuiet(), last.started + PACE_MS - performance.now()));
    return () => clearTimeout(timer);
  }, [key]);
  useEffect(() => () => last.stop?.abort(), []);

  const latest = last.scope === scope ? last.value : undefined;
  return state?.key === key ? { ...state, latest } : { busy: run !== undefined, latest };
}

/** For what a click starts: the next click, a change of the file or the component's end stops it. */
export function useErrand(): Work<void> & { start: (run: (task: Task<void>) => Promise<void>) => void } {
  const revision = version.value;
  const [errand, setErrand] = useState<{ id: number; revision?: number; run: (task: Task<void>) => Promise<void> }>();
  const work = useWork(errand?.id, undefined, errand?.revision === revision ? errand?.run : undefined);
  return { ...work, start: (run) => setErrand((before) => ({ id: (before?.id ?? 0) + 1, revision, run })) };
}
