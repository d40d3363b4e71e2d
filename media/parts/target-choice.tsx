import { ABI_NAMES, isAbiName } from '../../src/core/types/abi';
import type { Target } from '../../src/protocol';

const PACKS = [1, 2, 4, 8];

/** `x86_64-linux`, `x86_64-linux, pack(1)`. */
export function targetText({ abi, pack }: Target): string {
  return pack ? `${abi}, pack(${pack})` : abi;
}

interface TargetChoiceProps {
  label: string;
  value: Target | undefined;
  /** The ABI whose packed forms are offered. */
  packable: Target['abi'];
  /** What to call no target at all, where that is a choice. */
  none?: string;
  onChange: (target: Target | undefined) => void;
}

export function TargetChoice({ label, value, packable, none, onChange }: TargetChoiceProps) {
  const keyOf = ({ abi, pack }: Target) => (pack ? `${abi}/${pack}` : abi);
  const option = (target: Target) => <option value={keyOf(target)}>{targetText(target)}</option>;
  function choose(key: string) {
    const [abi, pack] = key.split('/');
    onChange(isAbiName(abi) ? { abi, pack: pack ? Number(pack) : undefined } : undefined);
  }
  return (
    <label class="text-box">
      {label}
      <select
        aria-label={label}
        value={value ? keyOf(value) : ''}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        {none && <option value="">{none}</option>}
        {ABI_NAMES.map((abi) => option({ abi }))}
        <optgroup label="Packed">
          {[...new Set([...PACKS, value?.pack ?? 1])].map((pack) => option({ abi: packable, pack }))}
        </optgroup>
      </select>
    </label>
  );
}
