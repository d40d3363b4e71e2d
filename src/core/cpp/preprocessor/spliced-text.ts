/** Source text with every line end as LF and every backslash-newline removed. */
export interface SplicedText {
  readonly text: string;
  /** Where in `text` each line of the file starts. */
  readonly lineStarts: readonly number[];
  /** Where in `text` a backslash-newline was. */
  readonly splices: ReadonlySet<number>;
}

export function spliceLines(source: string): SplicedText {
  // DOS editors end a file with Ctrl+Z.
  const whole = (source.endsWith('\x1a') ? source.slice(0, -1) : source).replace(/\r\n?/g, '\n');
  const lineStarts = [0];
  const splices = new Set<number>();
  const pieces: string[] = [];
  let kept = 0;
  let removed = 0;
  for (let end = whole.indexOf('\n'); end >= 0; end = whole.indexOf('\n', end + 1)) {
    let last = end - 1;
    while (whole[last] === ' ' || whole[last] === '\t') last--;
    if (whole[last] === '\\') {
      pieces.push(whole.slice(kept, last));
      splices.add(last - removed);
      kept = end + 1;
      removed += kept - last;
    }
    lineStarts.push(end + 1 - removed);
  }
  pieces.push(whole.slice(kept));
  return { text: pieces.join(''), lineStarts, splices };
}
