const IS_MAC = navigator.userAgent.includes('Macintosh');

/** Ctrl, or Cmd on a Mac. */
export function hasCommandKey(event: KeyboardEvent | MouseEvent): boolean {
  return IS_MAC ? event.metaKey : event.ctrlKey;
}

/** `Ctrl+Home`, `ArrowLeft`, `Ctrl+A`. Shift is left to the caller, and Cmd on a Mac counts as Ctrl. */
export function chordOf(event: KeyboardEvent): string {
  // On a keyboard of another script, Ctrl+C still sits where a Latin one has C.
  const latin = hasCommandKey(event) && /^[^ -~]$/.test(event.key) ? event.code.replace(/^Key/, '') : event.key;
  const other = event.altKey || (IS_MAC ? event.ctrlKey : event.metaKey);
  return `${other ? 'Alt+' : ''}${hasCommandKey(event) ? 'Ctrl+' : ''}${latin.length === 1 ? latin.toUpperCase() : latin}`;
}

/** The character that a key types, if any. AltGr, and Option on a Mac, choose characters; they make no shortcut. */
export function characterOf(event: KeyboardEvent): string | undefined {
  const isShortcut = event.ctrlKey || event.metaKey || (event.altKey && !IS_MAC);
  const types = [...event.key].length === 1 && !event.isComposing;
  return types && (!isShortcut || event.getModifierState('AltGraph')) ? event.key : undefined;
}

/** Keeps a key from the workbench as well as from the browser. */
export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

/** Runs the action for the key, if there is one. */
export function dispatchKey(event: KeyboardEvent, actions: Record<string, (() => void) | undefined>): void {
  const action = actions[chordOf(event)];
  if (!action) return;
  consume(event);
  action();
}

/** Where the usual keys of a list lead from row `at`; undefined for any other key. */
export function listMove(event: KeyboardEvent, at: number, count: number, page: number): number | undefined {
  const moves: Record<string, number | undefined> = {
    ArrowUp: at - 1,
    ArrowDown: at + 1,
    PageUp: at - page,
    PageDown: at + page,
    Home: 0,
    End: count - 1,
    'Ctrl+Home': 0,
    'Ctrl+End': count - 1,
  };
  const target = moves[chordOf(event)];
  if (target === undefined) return undefined;
  consume(event);
  return Math.max(0, Math.min(count - 1, target));
}
