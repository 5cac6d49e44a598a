import { messageOf, UserError } from '../basics/user-error.js';
import type { Project } from '../project/project.js';
import { expand } from '../project/variables.js';
import type { Dialect } from '../table/dialect.js';
import { wordsOf } from '../transforms/command-line.js';

const VARIABLE = /\$\{[A-Za-z_][\w-]*\}/;
const SQL_PART = new RegExp(
  `--.*|/\\*[^]*?\\*/|'(?:[^']|'')*'|"(?:[^"]|"")*"|${VARIABLE.source}`,
  'g',
);
const CONDITION_PART = new RegExp(`"[^"]*"|'[^']*'|${VARIABLE.source}`, 'g');
const IS_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** Puts variables into a pipeline, so that a value stays one value wherever it lands. */
export class Variables {
  constructor(
    private readonly project: Project,
    private readonly dialect: Dialect,
    private readonly place: (keys: readonly PropertyKey[]) => string,
  ) {}

  fill(data: unknown, keys: readonly PropertyKey[] = []): unknown {
    if (Array.isArray(data)) return data.map((item, index) => this.fill(item, [...keys, index]));
    if (typeof data === 'object' && data !== null) {
      const entries = Object.entries(data);
      return Object.fromEntries(
        entries.map(([key, item]) => [key, this.fill(item, [...keys, key])]),
      );
    }
    if (typeof data !== 'string' || !VARIABLE.test(data)) return data;
    try {
      return this.#text(data, keys);
    } catch (error) {
      throw new UserError(`${this.place(keys)}: ${messageOf(error)}`);
    }
  }

  inSql(sql: string): string {
    return sql.replace(SQL_PART, (part) => {
      const mark = part.charAt(0);
      if (mark === '-' || mark === '/') return part;
      if (mark !== '$') return this.#inQuotes(part, mark + mark);
      const value = expand(this.project, part);
      return IS_NUMBER.test(value) ? `(${value})` : this.dialect.text(value);
    });
  }

  #text(text: string, keys: readonly PropertyKey[]): unknown {
    const [, , own, inner] = keys;
    if (own === 'sql' || own === 'derive') return this.inSql(text);
    if (own === 'hold' || (own === 'filter' && inner === 'where')) return this.#inCondition(text);
    if (own === 'command') {
      const words = wordsOf(text).map((word) => expand(this.project, word));
      return words.map((word) => `"${word.replaceAll('"', `"'"'"`)}"`).join(' ');
    }
    const filled = expand(this.project, text);
    // Alone, a variable takes the type that its value would have if it were written there.
    if (text.replace(VARIABLE, '') !== '' || own === 'from' || own === 'to') return filled;
    if (filled === 'true' || filled === 'false') return filled === 'true';
    return IS_NUMBER.test(filled) && String(Number(filled)) === filled ? Number(filled) : filled;
  }

  #inCondition(text: string): string {
    return text.replace(CONDITION_PART, (part) => {
      if (!part.startsWith('$')) return this.#inQuotes(part, `\\${part.charAt(0)}`);
      const value = expand(this.project, part);
      return /^(?:-?\d[\w.:+-]*|true|false)$/.test(value)
        ? value
        : `"${value.replaceAll('"', '\\"')}"`;
    });
  }

  #inQuotes(part: string, escaped: string): string {
    return part.replace(new RegExp(VARIABLE, 'g'), (variable) =>
      expand(this.project, variable).replaceAll(part.charAt(0), escaped),
    );
  }
}
