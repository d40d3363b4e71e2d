import { mapStream } from '../../src/core/types/stream-map';
import type { StreamType } from '../../src/core/types/variable';
import { MemberName, TypeName } from './member-table';
import './stream-table.css';

interface StreamTableProps {
  stream: StreamType;
  limit: number;
  onEnter: (member: string) => void;
}

/** The members of a stream in the order of writing, with their rules and the figures that hold for any data. */
export function StreamTable({ stream, limit, onEnter }: StreamTableProps) {
  return (
    <table class="members stream">
      <thead>
        <tr>
          <th scope="col">Member</th>
          <th class="figure" scope="col">
            Offset
          </th>
          <th class="figure" scope="col">
            Size
          </th>
          <th class="reading" scope="col">
            Type and rules
          </th>
        </tr>
      </thead>
      <tbody>
        {mapStream(stream)
          .slice(0, limit)
          .map(({ member, offset, size, rules }) => (
            <tr class="member" data-member={member.name}>
              <th scope="row">{member.name ? <MemberName field={member} /> : '(unnamed)'}</th>
              {[offset, size].map((figure) => (
                <td class="figure">{figure ?? <span class="detail">varies</span>}</td>
              ))}
              <td class="reading">
                <TypeName field={member} onEnter={onEnter} />
                {rules.map((rule) => (
                  <div class="detail">{rule}</div>
                ))}
              </td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
