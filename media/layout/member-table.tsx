import { placeText, type Part } from '../../src/core/types/record-map';
import { elementIn } from '../../src/core/types/stream-map';
import type { StreamMember } from '../../src/core/types/variable';
import { send } from '../host';
import { Icon } from '../parts/icon';

type Field = Pick<StreamMember, 'name' | 'type' | 'location' | 'warning'>;

const FIGURES = ['Offset', 'Size', 'Align'];

function figuresOf(part: Part | undefined): string[] {
  return part ? [...placeText(part), String(part.field?.align ?? '')] : ['–', '–', '–'];
}

interface MemberTableProps {
  /** One list of parts, or two to compare. */
  sides: readonly { title: string; parts: readonly Part[] }[];
  onEnter: (member: string) => void;
}

export function MemberTable({ sides, onEnter }: MemberTableProps) {
  const byName = sides.map(({ parts }) => new Map(parts.flatMap((p) => (p.field ? [[p.field.name, p] as const] : []))));
  const comparing = sides.length > 1;
  // Two layouts have their holes in different places, so a comparison leaves those to the maps.
  const rows = comparing
    ? [...new Set(byName.flatMap((side) => [...side.keys()]))].map((name) => byName.map((side) => side.get(name)))
    : sides[0].parts.map((part) => [part]);
  return (
    <table class={comparing ? 'members comparing' : 'members'}>
      <thead>
        {comparing && (
          <tr>
            <td />
            <td class="type" />
            {sides.map(({ title }) => (
              <th class="side" colSpan={FIGURES.length} scope="colgroup">
                {title}
              </th>
            ))}
          </tr>
        )}
        <tr>
          <th scope="col">Member</th>
          <th class="type" scope="col">
            Type
          </th>
          {sides.flatMap(() =>
            FIGURES.map((figure) => (
              <th class="figure" scope="col">
                {figure}
              </th>
            )),
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map((parts) => {
          const { field, kind } = parts.find((part) => part !== undefined)!;
          const figures = parts.map(figuresOf);
          const differs = (i: number) => figures.some((side) => side[i] !== figures[0][i]);
          return (
            <tr class={kind} data-member={field?.name}>
              <th scope="row">
                {field ? <MemberName field={field} /> : kind}
                {FIGURES.some((_, i) => differs(i)) && (
                  <span class="differs-sign" role="img" aria-label="differs" title="Differs">
                    ≠
                  </span>
                )}
              </th>
              <td class="type">{field && <TypeName field={field} onEnter={onEnter} />}</td>
              {figures.flatMap((side) =>
                side.map((text, i) => <td class="figure">{differs(i) ? <mark>{text}</mark> : text}</td>),
              )}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function MemberName({ field: { name, location, warning } }: { field: Field }) {
  return (
    <>
      {location ? (
        <button
          class="link plain"
          title="Go to Declaration"
          onClick={() => send({ kind: 'openDeclaration', location })}
        >
          {name}
        </button>
      ) : (
        name
      )}
      {warning && <Icon name="warning" label={warning} />}
    </>
  );
}

export function TypeName({ field: { name, type }, onEnter }: { field: Field; onEnter: (member: string) => void }) {
  if (!name || !['record', 'stream'].includes(elementIn(type).kind)) return <>{type.name}</>;
  return (
    <button class="link" title={`Show the layout of ${name}`} onClick={() => onEnter(name)}>
      {type.name}
    </button>
  );
}
