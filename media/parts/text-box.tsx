import { useSignal } from '@preact/signals';
import { messageOf } from '../../src/core/errors';
import { chordOf, dispatchKey } from './keys';

/** The workbench would take these for the document. */
const EDITING_COMMANDS: Record<string, string | undefined> = {
  'Ctrl+Z': 'undo',
  'Ctrl+Y': 'redo',
  'Ctrl+A': 'selectAll',
};

/** Makes undo, redo and select-all act on the text box that has the focus. */
export function keepEditingKeys(event: KeyboardEvent): void {
  const command = EDITING_COMMANDS[chordOf(event)];
  if (!command) return;
  const chosen = command === 'undo' && event.shiftKey ? 'redo' : command;
  dispatchKey(event, { [chordOf(event)]: () => document.execCommand(chosen) });
}

interface TextBoxProps {
  label: string;
  value: string;
  placeholder?: string;
  /** Called on Enter and on leaving the box. What it throws is shown under the box. */
  onCommit: (text: string) => void;
}

export function TextBox({ label, value, placeholder, onCommit }: TextBoxProps) {
  const draft = useSignal<string | undefined>(undefined);
  const problem = useSignal<string | undefined>(undefined);
  const text = draft.value ?? value;

  function discard() {
    draft.value = problem.value = undefined;
  }

  function commit() {
    try {
      if (draft.value !== undefined) onCommit(draft.value);
      discard();
    } catch (error) {
      problem.value = messageOf(error);
    }
  }

  return (
    <label class="text-box">
      {label}
      <input
        value={text}
        placeholder={placeholder}
        size={Math.min(24, Math.max(6, text.length, placeholder?.length ?? 0))}
        spellcheck={false}
        aria-invalid={problem.value !== undefined}
        onInput={(event) => {
          draft.value = event.currentTarget.value;
          problem.value = undefined;
        }}
        onBlur={commit}
        onKeyDown={(event) => {
          keepEditingKeys(event);
          dispatchKey(event, { Enter: commit, Escape: discard });
        }}
      />
      {problem.value && (
        <span class="input-problem" role="alert">
          {problem}
        </span>
      )}
    </label>
  );
}
