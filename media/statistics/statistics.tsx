import { useRef } from 'preact/hooks';
import type { Range } from '../../src/core/bytes/range';
import { isExtended, primaryRange } from '../../src/core/bytes/selection';
import type { Located, Statistics as Figures } from '../../src/core/jobs/numbers/answers';
import type { Series } from '../../src/core/values/series';
import { formatCount } from '../../src/core/wording';
import { keptChoices } from '../charts/choices';
import { chosenFields, FieldChoice, NoNumbers } from '../charts/field-choice';
import { nameOf, placeOf, roundedText, seriesOf } from '../charts/series';
import { Status } from '../charts/status';
import { useErrand, useWork, type Task } from '../charts/work';
import type { SubjectField } from '../data/fields';
import type { Subject } from '../data/subject';
import { offsetText } from '../document';
import { ask } from '../host';
import { Choice } from '../parts/choice';
import { Notice } from '../parts/notice';
import { selection, selectRange } from '../selection';
import './statistics.css';

const SCOPES = [
  { value: 'all', text: 'All' },
  { value: 'selection', text: 'Selection' },
] as const;
const HEADINGS = ['Field', 'Count', 'Min', 'Max', 'Mean', 'Std dev', 'NaN', 'Infinite'];
const FIELDS_AT_FIRST = 8;
const DIGITS = 10;

const choicesOf = keptChoices<{ paths: string[]; scope: 'all' | 'selection' }>('statistics');

export function Statistics({ subject }: { subject: Subject }) {
  const [{ paths, scope = 'all' }, choose] = choicesOf(subject);
  const fields = chosenFields(subject, paths, FIELDS_AT_FIRST);
  const series = fields.map((field) => seriesOf(subject, field));

  // Following a link must not change the figures that it came from.
  const followed = useRef<number>();
  const held = useRef<Range>();
  if (scope === 'all') held.current = undefined;
  else if (!held.current || selection.value.cursor !== followed.current) held.current = primaryRange(selection.value);
  const bytes = held.current;
  const follow = ({ range }: Located) => {
    followed.current = range.start;
    selectRange(range);
  };

  const work = useWork<Figures[]>(series, bytes, (task) => measure(series, bytes, task));
  const search = useErrand();
  const goToNaN = (index: number) => {
    const from = selection.value.cursor + (isExtended(selection.value) ? 1 : 0);
    search.start(async (task) => {
      const found = await ask(
        'nextNaN',
        { series: series[index], span: await spanIn(series[index], bytes, task), from },
        task,
      );
      if (found) follow(found);
    });
  };

  if (fields.length === 0) return <NoNumbers subject={subject} />;
  const stop = work.value?.find(({ problem }) => problem)?.problem;
  return (
    <>
      <div class="panel-bar chart-bar">
        <Choice label="Values" value={scope} options={SCOPES} onChange={(scope) => choose({ scope })} />
        <FieldChoice
          subject={subject}
          chosen={fields}
          onChange={(next) => choose({ paths: next.map((f) => f.path) })}
        />
      </div>
      {stop && <Notice level="warning">{stop}</Notice>}
      <div class="statistics" tabIndex={0} role="group" aria-label="Statistics" aria-busy={work.busy}>
        <table>
          <thead>
            <tr>
              {HEADINGS.map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {fields.map((field, i) => (
              <Row {...{ subject, field, follow }} figures={work.value?.at(i)} goToNaN={() => goToNaN(i)} />
            ))}
          </tbody>
        </table>
      </div>
      <Status work={search.busy || search.problem ? search : work}>
        <span class="detail">
          {bytes && `Values in the bytes ${offsetText(bytes.start)} to ${offsetText(bytes.end - 1)}. `}
          Min, max, mean and deviation (of the population) are over the finite values.
        </span>
      </Status>
    </>
  );
}

/** The values that touch `bytes`. */
async function spanIn(
  series: Series,
  bytes: Range | undefined,
  { signal }: { signal: AbortSignal },
): Promise<Range | undefined> {
  if (!bytes) return undefined;
  const first = await ask('valueNear', { series, offset: bytes.start }, { signal });
  if (!first) return { start: 0, end: 0 };
  const last = await ask('valueNear', { series, offset: bytes.end - 1 }, { signal });
  return {
    start: first.index,
    end: last ? last.index + Number(last.range.start < bytes.end) : Number.MAX_SAFE_INTEGER,
  };
}

async function measure(all: readonly Series[], bytes: Range | undefined, task: Task<Figures[]>): Promise<Figures[]> {
  const { signal } = task;
  const done: Figures[] = [];
  for (const series of all) {
    const span = await spanIn(series, bytes, task);
    const onProgress = (read: number, total: number) => task.onProgress(done.length + read / total, all.length);
    done.push(await ask('statistics', { series, span }, { signal, onProgress }));
    task.onProgress(done.length, all.length);
    task.show([...done]);
  }
  return done;
}

interface RowProps {
  subject: Subject;
  field: SubjectField;
  figures?: Figures;
  follow: (value: Located) => void;
  goToNaN: () => void;
}

function Row({ subject, field, figures, follow, goToNaN }: RowProps) {
  const extreme = (value?: Located) =>
    value && (
      <>
        <button class="link" title="Select This Element" onClick={() => follow(value)}>
          {value.text}
        </button>{' '}
        <span class="detail">{placeOf(subject, field, value.index)}</span>
      </>
    );
  const rounded = (value?: number) =>
    value === undefined ? undefined : <span title={String(value)}>{roundedText(value, DIGITS)}</span>;
  const cells = figures && [
    formatCount(figures.count),
    extreme(figures.min),
    extreme(figures.max),
    rounded(figures.mean),
    rounded(figures.stddev),
    <>
      {formatCount(figures.nan)}{' '}
      {figures.nan > 0 && (
        <button class="link" onClick={goToNaN}>
          Go to Next NaN
        </button>
      )}
    </>,
    formatCount(figures.infinite),
  ];
  return (
    <tr>
      <th scope="row">{nameOf(subject, field)}</th>
      {HEADINGS.slice(1).map((_, i) => (
        <td>{cells ? (cells[i] ?? <span class="absent">none</span>) : '…'}</td>
      ))}
    </tr>
  );
}
