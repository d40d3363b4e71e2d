import { HEX } from '../../text/byte-text';
import { C_TYPES, cInteger, emitCNumber } from './c-numbers';
import type { Contents, EmitPart, Format, Style } from './format';
import type { Output } from './output';
import type { OpaqueShape, Shape, TextShape } from './shape';
import { cannotHold, declared, fits64 } from './uniform';

const TITLE = 'A C array';

/** The keywords of C and C++, and what compilers and the two included headers define as macros. */
const RESERVED = new RegExp(
  `^(${`alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class
  co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype default
  delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable
  namespace new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast
  requires restrict return short signed sizeof static static_assert static_cast struct switch template this thread_local
  throw true try typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t while
  xor xor_eq linux unix i386 errno math_errhandling NULL S?NAN[FL]? INFINITY MAXFLOAT HUGE\\w* (M|FP|MATH)_\\w+
  \\w+_(MIN|MAX|WIDTH) u?int\\d+_t _[A-Z_]\\w*`.replace(/\s+/g, '|')})$`,
);

/** Octal escapes end by themselves, and an escaped `?` starts no trigraph. */
const CHARACTERS = HEX.map((_, byte) => {
  if (byte < 0x20 || byte >= 0x7f) return `\\${byte.toString(8).padStart(3, '0')}`;
  return String.fromCharCode(byte).replace(/["'?\\]/, '\\$&');
});

/** An identifier like `name` that is not yet `taken`. */
function identifier(name: string, taken: Set<string>): string {
  let text = name.replace(/^\W+|\W+$/g, '').replace(/\W+/g, '_');
  if (!/^[A-Za-z_]/.test(text)) text = `field_${text}`;
  else if (RESERVED.test(text)) text += '_';
  while (taken.has(text)) text += '_';
  taken.add(text);
  return text;
}

/** `name` already has the dimensions of the arrays that hold the shape. */
function declaration(shape: Shape, name: string, contents: Contents, path: string, indent: string): string {
  const { base, dimensions } = declared(shape, contents, TITLE, path);
  if (dimensions.includes(0)) throw cannotHold(TITLE, path, 'has no elements');
  const declarator = name + dimensions.map((length) => `[${length}]`).join('');
  switch (base.kind) {
    case 'number':
      return `${C_TYPES[base.type.scalar]} ${declarator}${base.bits && indent && dimensions.length === 0 ? ` : ${base.bits.width}` : ''}`;
    case 'varint':
      return `${C_TYPES[base.type.signed ? 'i64' : 'u64']} ${declarator}`;
    case 'opaque':
      return `unsigned char ${declarator}[${base.type.size}]`;
    case 'text':
      return typeof base.size === 'number' ? `char ${declarator}[${base.size}]` : `char const *${declarator}`;
    case 'record': {
      const [taken, inner] = [new Set<string>(), `${indent}    `];
      const members = base.members.map((member) => {
        const own = identifier(member.name, taken);
        return `${inner}${declaration(member.shape, own, contents, `${path}.${member.name}`, inner)};\n`;
      });
      return `struct ${indent ? '' : 'data_element '}{\n${members.join('')}${indent}} ${declarator}`;
    }
  }
}

function headOf(contents: Contents, length = 0): Uint8Array {
  // The compiler counts the elements, so that a pipe can take them too.
  const inner = contents.innerDimensions.map((count) => `[${count}]`).join('');
  const text = declaration(contents.element, `data[]${inner}`, contents, contents.name, '');
  const constant = text.startsWith('char const *') ? text.replace('*', '*const ') : `const ${text}`;
  const head = `#include <math.h>\n#include <stdint.h>\n\n${constant} = {`;
  return new TextEncoder().encode(`${head.padEnd(length - 1)}\n`);
}

function cStyle(out: Output): Style {
  function bytes(shape: TextShape | OpaqueShape): EmitPart {
    const isText = shape.kind === 'text';
    const isPointer = isText && typeof shape.size !== 'number';
    const item = (byte: number) => (isText ? `'${CHARACTERS[byte]}'` : `0x${HEX[byte]}`);
    return (input, start, end, isFirst, isLast) => {
      let part = input.bytes.subarray(start, end);
      // In C++ a string literal needs room for its NUL.
      if (isPointer || (isText && isFirst && isLast && part.at(-1) === 0)) {
        if (!isPointer) part = part.subarray(0, part.findLastIndex(Boolean) + 1);
        out.text(`${isFirst ? '' : '\n'}"${Array.from(part, (byte) => CHARACTERS[byte]).join('')}"`);
      } else out.text(`${isFirst ? '{' : ',\n'}${Array.from(part, item).join(', ')}${isLast ? '}' : ''}`);
      return end - start;
    };
  }

  return {
    list: { open: '{', between: ', ', close: '}', wrap: { every: 16, between: ',\n     ' } },
    record: { open: '{', between: ', ', close: '}' },
    number: (shape) => emitCNumber(shape, out),
    bytes,
    varint: (value, signed) => (fits64(value, signed) ? cInteger(value, signed) : undefined),
  };
}

export const C: Format = {
  title: 'C',
  takes: [],
  shaping: {},
  nests: true,
  head: headOf,
  elements(element) {
    const every = element.kind !== 'number' ? 1 : element.type.size === 1 ? 16 : element.type.size < 8 ? 8 : 4;
    return { open: '    ', between: ', ', close: '\n};\n', wrap: { every, between: ',\n    ' } };
  },
  style: cStyle,
};
