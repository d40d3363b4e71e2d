import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../src/core/errors';
import type { Answer, QuestionName, Request } from '../../src/protocol';
import { ask } from '../host';

export interface Answered<Value> {
  /** The last answer to this same request, which stays while it is asked again and if that fails. */
  readonly answer?: Value;
  readonly problem?: string;
}

/** Asks whenever `request`, which must be plain JSON, or `version` changes. No request, no question. */
export function useAnswer<Name extends QuestionName>(
  name: Name,
  request: Request<Name> | undefined,
  version?: unknown,
): Answered<Answer<Name>> {
  const key = JSON.stringify(request);
  const [state, setState] = useState<Answered<Answer<Name>> & { key?: string }>({});
  useEffect(() => {
    if (!request) return;
    const stop = new AbortController();
    ask(name, request, { signal: stop.signal }).then(
      (answer) => setState({ key, answer }),
      (error) => {
        if (!stop.signal.aborted)
          setState((last) => ({ ...(last.key === key && last), key, problem: messageOf(error) }));
      },
    );
    return () => stop.abort();
  }, [name, key, version]);
  return state.key === key ? state : {};
}
