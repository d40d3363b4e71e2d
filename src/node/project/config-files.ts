import { readdirSync, readFileSync, statSync, type Dirent } from 'node:fs';
// The package's main entry loads its parts in a way that a bundler cannot follow.
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser/lib/esm/main.js';
import type { Diagnostic } from '../../core/cpp/token';
import { messageOf } from '../../core/errors';
import { decodeText } from '../../core/text/decode';
import { formatSize } from '../../core/wording';
import { cannot, explainFileError, whyNotRegular } from '../file-errors';
import { stampOf } from '../file-stamps';

const MAX_BYTES = 256 * 2 ** 20;

/** Reads configuration, and keeps account of what it looked at and of what was wrong. It never throws for a bad file. */
export class ConfigFiles {
  readonly stamps = new Map<string, string>();
  readonly diagnostics: Diagnostic[] = [];

  exists(path: string): boolean {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    return this.stamps.get(path) !== '';
  }

  list(folder: string): Dirent[] {
    try {
      return this.exists(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
    } catch {
      // A compiler also passes over a folder that it cannot read.
      return [];
    }
  }

  text(path: string): string | undefined {
    if (!this.exists(path)) return undefined;
    try {
      const stats = statSync(path);
      const reason = stats.size > MAX_BYTES ? `it is over the limit of ${formatSize(MAX_BYTES)}` : whyNotRegular(stats);
      if (reason) throw cannot('read', path, reason);
      const { text, encoding } = decodeText(readFileSync(path));
      if (!encoding.startsWith('utf')) {
        this.warn(
          path,
          `This file is not UTF-8. It was read as ${encoding}, so a path with other letters may be wrong.`,
        );
      }
      return text;
    } catch (error) {
      this.ignore(path, messageOf(explainFileError('read', path, error)));
      return undefined;
    }
  }

  /** JSON, with comments and trailing commas. Undefined for a file that is missing or broken. */
  json(path: string): unknown {
    const text = this.text(path);
    if (text === undefined) return undefined;
    try {
      return JSON.parse(text);
    } catch {
      // The tolerant parser is several times slower, but it knows comments and tells the place.
    }
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = parse(text, errors, { allowTrailingComma: true });
    } catch (error) {
      this.ignore(path, `It is not valid JSON: ${messageOf(error)}.`);
    }
    if (errors.length === 0) return value;
    const lines = text.slice(0, errors[0].offset).split(/\r\n?|\n/);
    const fault = printParseErrorCode(errors[0].error).replace(/\B(?=[A-Z])/g, ' ');
    this.ignore(
      path,
      `It is not valid JSON: ${fault.toLowerCase()}.`,
      lines.length,
      lines[lines.length - 1].length + 1,
    );
    return undefined;
  }

  ignore(file: string, reason: string, line = 1, column = 1): void {
    this.warn(file, `Headers are read without the include paths and defines of this file. ${reason}`, line, column);
  }

  warn(file: string, message: string, line = 1, column = 1): void {
    this.diagnostics.push({ file, line, column, severity: 'warning', message });
  }
}

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

/** The texts of a list, or the one text that stands in its place. */
export function textsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === 'string' && item.trim() !== '');
}
