import type { ByteOrder } from '../../src/core/types/type';

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: readonly { value: Value; text: string; title?: string }[];
  onChange: (value: Value) => void;
}

/** A few buttons side by side, of which one is on. */
export function Choice<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>) {
  return (
    <span class="choice" role="group" aria-label={label}>
      {options.map((option) => (
        <button title={option.title} aria-pressed={option.value === value} onClick={() => onChange(option.value)}>
          {option.text}
        </button>
      ))}
    </span>
  );
}

const ORDERS = [
  { value: 'little', text: 'LE', title: 'Little-endian' },
  { value: 'big', text: 'BE', title: 'Big-endian' },
] as const;

export function OrderChoice(props: { value: ByteOrder; onChange: (order: ByteOrder) => void }) {
  return <Choice label="Byte order" options={ORDERS} {...props} />;
}
