import type { ComponentChildren } from 'preact';
import { Notice } from '../parts/notice';
import './charts.css';
import type { Work } from './work';

interface StatusProps {
  work: Work<unknown>;
  /** What to say while the work goes on. */
  note?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

/** The line under a view: what is pointed at, and how far reading has come. */
export function Status({ work, note, tools, children }: StatusProps) {
  return (
    <>
      {work.problem && <Notice level="error">{work.problem}</Notice>}
      <div class="chart-status">
        <span class="readout" role="status">
          {children}
        </span>
        {work.busy && (
          <span class="chart-progress">
            {note ?? 'Reading…'}
            <progress aria-label="Share that is read" value={work.share ?? 0} />
          </span>
        )}
        {tools}
      </div>
    </>
  );
}
