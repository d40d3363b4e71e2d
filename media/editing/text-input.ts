import { effect } from '@preact/signals';
import { pane } from '../selection';
import { typeText } from './typing';

/** Chromium's way for a canvas to take composed text, which TypeScript's declarations lack. */
interface EditContext extends EventTarget {
  readonly text: string;
  updateText(start: number, end: number, text: string): void;
  updateSelection(start: number, end: number): void;
}

/**
 * Lets dead keys and input methods compose text in the text pane. Plain keys are handled before they get here.
 * Returns a function that stops it.
 */
export function takeComposedText(element: HTMLElement): () => void {
  const { EditContext } = window as { EditContext?: new () => EditContext };
  if (!EditContext) return () => undefined;
  const context = new EditContext();
  let isComposing = false;
  const flush = () => {
    const { text } = context;
    context.updateText(0, text.length, '');
    context.updateSelection(0, 0);
    typeText(text);
  };
  context.addEventListener('compositionstart', () => (isComposing = true));
  context.addEventListener('compositionend', () => {
    isComposing = false;
    flush();
  });
  context.addEventListener('textupdate', () => isComposing || flush());
  return effect(() => void Object.assign(element, { editContext: pane.value === 'text' ? context : null }));
}
