import type { HeldKind } from '../../expectations/catalogue/types.js';
import type { Comparison } from '../../table/comparison.js';
import { anyValue, type Choices } from '../choices.js';
import { type Field, isNumeric, ONE, spellDatum } from '../datum.js';
import { makerOf, regExpOf } from '../pattern.js';
import { CannotSteer, localRule, type Rule } from '../rule.js';
import { judgeOf } from './comparison.js';

/** A rule for a cell as it is written. It skips a missing one. */
function spelledRule(
  field: Field,
  test: (text: string) => boolean,
  narrow?: (choices: Choices) => void,
): Rule {
  return localRule(
    field,
    (row) => {
      const text = spellDatum(field, row[field.index]);
      return text === null || test(text);
    },
    narrow,
  );
}

function madeRule(
  field: Field,
  made: RegExp,
  test: (text: string) => boolean,
  plain?: string,
): Rule {
  const maker = makerOf(made);
  return spelledRule(field, test, (choices) => {
    choices.makers = [...choices.makers, maker];
    if (plain !== undefined)
      choices.plain = choices.plain.map((letter) => plain.replace('*', letter));
  });
}

export function patternRule(field: Field, pattern: string, isWanted = true): Rule {
  const regExp = regExpOf(pattern);
  return isWanted
    ? madeRule(field, regExp, (text) => regExp.test(text))
    : spelledRule(field, (text) => !regExp.test(text));
}

const PARTS = {
  'starts with': ['start', 'startsWith'],
  'ends with': ['end', 'endsWith'],
  contains: ['inside', 'includes'],
} as const;

export function partRule(field: Field, how: keyof typeof PARTS, part: string): Rule {
  const [place, method] = PARTS[how];
  return spelledRule(
    field,
    (text) => text[method](part),
    (choices) => {
      if (place === 'inside') choices.inside += part;
      else if (part.length > choices[place].length) choices[place] = part;
    },
  );
}

export function lengthRule(field: Field, wanted: Comparison): Rule {
  const size: Field = { ...field, index: 0, type: 'integer', step: ONE };
  const { verdict, narrow } = judgeOf(size, wanted, () => {
    throw new CannotSteer();
  });
  const sizes = anyValue();
  narrow(sizes, []);
  const listed = sizes.listed?.map(Number);
  const shortest = Math.ceil((listed ? Math.min(...listed) : Number(sizes.low ?? 0)) / Number(ONE));
  const longest = (listed ? Math.max(...listed) : Number(sizes.high ?? Infinity)) / Number(ONE);
  return spelledRule(
    field,
    (text) => verdict([BigInt(Array.from(text).length) * ONE]) === true,
    (choices) => {
      choices.shortest = Math.max(choices.shortest, shortest);
      choices.longest = Math.min(choices.longest, Math.floor(longest));
    },
  );
}

export function neverBlankRule(field: Field): Rule {
  return localRule(
    field,
    (row) => /[^\s\p{Z}\p{Cf}]/u.test(spellDatum(field, row[field.index]) ?? ''),
    (choices) => {
      choices.missing = 'never';
    },
  );
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const HOST = String.raw`[a-z0-9]+(?:[.-][a-z0-9]+)*\.[a-z]+`;
const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/;

/** What to make, and a test that takes no more than the engine does. The domains are reserved for examples. */
const FORMS = {
  emails: [
    /^[a-z]{1,8}(?:[._+-][a-z0-9]{1,6})?@example\.(?:com|org|net)$/,
    new RegExp(String.raw`^\w+(?:[.+'-]\w+)*@${HOST}$`, 'i'),
  ],
  URLs: [
    /^https?:\/\/(?:www\.)?example\.(?:com|org|net)(?:\/[a-z0-9]{1,8}){1,3}(?:\?q=[a-z]{1,4})?$/,
    new RegExp(String.raw`^[a-z]+://${HOST}(?:[/?#][!-~]*)?$`, 'i'),
  ],
  UUIDs: [UUID, /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i],
  JSON: [
    /^(?:\{\}|\[\]|\[[1-9]\d{0,5}\]|\{"[a-z]{1,8}":(?:null|true|"[a-z]{0,8}")\})$/,
    { test: isJson },
  ],
} as const;

const PLAINEST = {
  emails: '*@example.com',
  URLs: 'https://example.com/*',
  UUIDs: '00000000-0000-4000-8000-00000000000*',
  JSON: '["*"]',
};

export function kindRule(field: Field, kind: HeldKind): Rule {
  if (kind === 'emails' || kind === 'URLs' || kind === 'UUIDs' || kind === 'JSON') {
    const [made, form] = FORMS[kind];
    return madeRule(field, made, (text) => form.test(text), PLAINEST[kind]);
  }
  const fits = {
    integers: isNumeric(field),
    numbers: isNumeric(field),
    text: field.type === 'text',
    booleans: field.type === 'boolean',
    dates: field.type === 'date',
    timestamps: field.type === 'timestamp',
  }[kind];
  return localRule(field, (row) => {
    const datum = row[field.index] ?? null;
    return datum === null || (fits && (kind !== 'integers' || BigInt(datum) % ONE === 0n));
  });
}

/** Days stop at the 28th, so that every month has them. */
const DATE_PARTS: Readonly<Record<string, string>> = {
  '%Y': '(?:199|20[0-2])\\d',
  '%y': '\\d\\d',
  '%m': '(?:0[1-9]|1[0-2])',
  '%-m': '(?:[1-9]|1[0-2])',
  '%d': '(?:0[1-9]|1\\d|2[0-8])',
  '%-d': '(?:[1-9]|1\\d|2[0-8])',
  '%b': '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)',
  '%B': '(?:January|February|March|April|May|June|July|August|September|October|November|December)',
  '%H': '(?:[01]\\d|2[0-3])',
  '%I': '(?:0[1-9]|1[0-2])',
  '%M': '[0-5]\\d',
  '%S': '[0-5]\\d',
  '%p': '[AP]M',
};

export function dateFormatRule(field: Field, format: string): Rule {
  const pattern = format.replace(/%-?.|\W/g, (token) => {
    if (!token.startsWith('%')) return `\\${token}`;
    const part = DATE_PARTS[token];
    if (part === undefined) throw new CannotSteer();
    return part;
  });
  return patternRule(field, `^${pattern}$`);
}
