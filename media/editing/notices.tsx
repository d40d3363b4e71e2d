import type { ConflictCommand } from '../../src/protocol';
import { documentState } from '../document';
import { runCommand } from '../host';
import { IconButton } from '../parts/icon';
import { Notice } from '../parts/notice';
import { editProblem, readOnly } from './edits';
import './editing.css';

const CONFLICT_CHOICES: readonly { command: ConflictCommand; label: string; effect: string }[] = [
  { command: 'saveAs', label: 'Save As…', effect: 'Keeps both: writes your version to another file' },
  { command: 'overwriteFile', label: 'Overwrite', effect: 'Replaces the file on disk with your version' },
  { command: 'discardEdits', label: 'Reload', effect: 'Discards your edits and shows the file on disk' },
];

export function ConflictNotice() {
  const conflict = documentState.value?.conflict;
  if (conflict === undefined) return null;
  return (
    <Notice level="warning">
      {conflict}
      <span class="conflict-choices">
        {CONFLICT_CHOICES.map(({ command, label, effect }) => (
          <button title={effect} onClick={() => runCommand(command)}>
            {label}
          </button>
        ))}
      </span>
    </Notice>
  );
}

export function EditNotice() {
  if (editProblem.value === undefined) return null;
  return (
    <Notice level="info">
      {editProblem}{' '}
      {readOnly.value && (
        <button class="link" onClick={() => runCommand('toggleReadOnly')}>
          Allow Editing
        </button>
      )}
    </Notice>
  );
}

export function Lock() {
  return (
    <IconButton
      icon={readOnly.value ? 'lock' : 'unlock'}
      label={readOnly.value ? 'This file is read-only: Allow Editing' : 'Make Read-Only'}
      onClick={() => runCommand('toggleReadOnly')}
    />
  );
}
