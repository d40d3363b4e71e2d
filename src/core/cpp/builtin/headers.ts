import { CPP_LIBRARY_HEADERS } from './cpp-library';
import { FREESTANDING_HEADERS } from './freestanding';
import { HOSTED_HEADERS, LINUX_HEADERS, POSIX_HEADERS } from './hosted';
import { PACKING_HEADERS, WINDOWS_HEADERS } from './windows';

export interface BuiltInHeader {
  readonly text: string;
  /** Used only when the include paths have no header of this name. */
  readonly standIn?: boolean;
  /** `__has_include` finds it only where one of these macros is defined. `#include` finds it everywhere. */
  readonly systems?: readonly string[];
}

const rows = (texts: Record<string, string>, traits: Omit<BuiltInHeader, 'text'>, prologue = '#pragma once\n') =>
  Object.entries(texts).map(([name, text]) => [name, { ...traits, text: prologue + text }] as const);

/** By lower-case name. */
export const BUILT_IN_HEADERS: ReadonlyMap<string, BuiltInHeader> = new Map([
  ...rows(FREESTANDING_HEADERS, {}),
  ...rows(CPP_LIBRARY_HEADERS, { systems: ['__cplusplus'] }),
  ...rows(HOSTED_HEADERS, { standIn: true }),
  ...rows(POSIX_HEADERS, { standIn: true, systems: ['__linux__', '__APPLE__'] }),
  ...rows(LINUX_HEADERS, { standIn: true, systems: ['__linux__'] }),
  ...rows(WINDOWS_HEADERS, { standIn: true, systems: ['_WIN32'] }),
  ...rows(PACKING_HEADERS, { systems: ['_WIN32'] }, ''),
]);

/** Whether the `file` of a location is one such as `<stdint.h>`, which is not on disk. */
export function isBuiltIn(file: string): boolean {
  return file.startsWith('<') && file.endsWith('>');
}
