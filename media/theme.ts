import { computed, signal } from '@preact/signals';

/** VS Code restyles the page when the theme or a font setting changes; a canvas has to notice for itself. */
const changes = signal(0);
const observer = new MutationObserver(() => changes.value++);
observer.observe(document.documentElement, { attributeFilter: ['style'] });
observer.observe(document.body, { attributeFilter: ['class'] });

export const pixelRatio = signal(window.devicePixelRatio);

function watchPixelRatio(): void {
  pixelRatio.value = window.devicePixelRatio;
  matchMedia(`(resolution: ${window.devicePixelRatio}dppx)`).addEventListener('change', watchPixelRatio, {
    once: true,
  });
}
watchPixelRatio();

/** Looks up `--name` of styles/theme.css. */
export const themeValue = computed(() => {
  void changes.value;
  const style = getComputedStyle(document.body);
  const known = new Map<string, string>();
  return (name: string): string => {
    if (!known.has(name)) known.set(name, style.getPropertyValue(`--${name}`).trim());
    return known.get(name)!;
  };
});

export interface Font {
  readonly css: string;
  readonly characterWidth: number;
  readonly rowHeight: number;
}

/** The text editor's font. */
export const font = computed((): Font => {
  const value = themeValue.value;
  const size = parseFloat(value('vscode-editor-font-size')) || 14;
  const context = document.createElement('canvas').getContext('2d')!;
  context.font = `${value('vscode-editor-font-weight')} ${size}px ${value('vscode-editor-font-family') || 'monospace'}`;
  const characterWidth = Math.max(...[...'0ABCDEF'].map((digit) => context.measureText(digit).width));
  return { css: context.font, characterWidth, rowHeight: Math.round(size * 1.45) };
});
