import { bitsText, placeText, type Part } from '../../src/core/types/record-map';
import { plural } from '../../src/core/wording';
import { mapRows } from './map-rows';

const ROW_BYTES = 8;
const TINTS = 6;

interface ByteMapProps {
  caption?: string;
  parts: readonly Part[];
  /** The same member has the same tint on every map. */
  tintOf: (name: string) => number;
}

/** A picture of the member table, which says all of it in words. */
export function ByteMap({ caption, parts, tintOf }: ByteMapProps) {
  const percent = (bits: number) => `${(100 * bits) / (ROW_BYTES * 8)}%`;
  return (
    <div class="byte-map" role="img" aria-label={caption ? `Byte map: ${caption}` : 'Byte map'}>
      {caption && <div class="caption">{caption}</div>}
      <div class="map-row ruler">
        <span class="offset" />
        <span class="track">
          {Array.from({ length: ROW_BYTES }, (_, i) => (
            <span class="offset">{i}</span>
          ))}
        </span>
      </div>
      {mapRows(parts, ROW_BYTES).map(({ offset, rows, pieces }) => (
        <div class={rows > 1 ? 'map-row folded' : 'map-row'}>
          <span class="offset">{offset}</span>
          <span class="track">
            {pieces.map(({ part, from, to }) => {
              const name = part.field?.name;
              const tint = name === undefined ? undefined : `var(--tint-${tintOf(name) % TINTS})`;
              return (
                <span
                  class={`piece ${part.kind}`}
                  style={{ width: percent(to - from), '--tint': tint }}
                  title={`${name ?? part.kind}: ${bitsText(part.width)} at ${placeText(part)[0]}`}
                >
                  {name}
                  {rows > 1 && ` ⋯ ${plural(rows, 'row')}`}
                </span>
              );
            })}
          </span>
        </div>
      ))}
    </div>
  );
}
