import { stringMatching } from 'fast-check';
import { oneIn, type TextMaker } from './choices.js';
import { CannotSteer } from './rule.js';

const CLASSES: Readonly<Record<string, string>> = {
  '\\s': '\\t\\n\\f\\r ',
  '[:alpha:]': 'A-Za-z',
  '[:alnum:]': 'A-Za-z0-9',
  '[:digit:]': '0-9',
  '[:lower:]': 'a-z',
  '[:upper:]': 'A-Z',
  '[:xdigit:]': '0-9A-Fa-f',
  '[:space:]': '\\t\\n\\v\\f\\r ',
  '[:word:]': '\\w',
};

const OUTSIDE: Readonly<Record<string, string>> = {
  '\\s': '[\\t\\n\\f\\r ]',
  '\\S': '[^\\t\\n\\f\\r ]',
  '\\A': '^',
  '\\z': '$',
  '{': '\\{',
  '}': '\\}',
  ']': '\\]',
};

/** An escape that means the same in JavaScript, which refuses those that it does not need. */
function escape(token: string): string {
  if (/^\\[pP][A-Z]$/.test(token)) return `${token.slice(0, 2)}{${token.charAt(2)}}`;
  if (/^\\[pP]\{\w{3,}\}$/.test(token)) return token.replace('{', '{Script=');
  if (token.startsWith('\\x{')) return token.replace('x', 'u');
  return /^\\[^\w]$/.test(token) ? `\\u{${token.charCodeAt(1).toString(16)}}` : token;
}

const ESCAPE = String.raw`\\[pPx]\{\w+\}|\\[pP]\w|\\.`;
const IN_CLASS = new RegExp(String.raw`\[:\w+:\]|${ESCAPE}`, 'g');
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\[\^?(?:\[:\w+:\]|\\.|[^\]])+\]|\(\?P?<\w+>|\{\d+(?:,\d*)?\}|[{}\]]`,
  'g',
);

/** An RE2 pattern as a regular expression of JavaScript. */
export function regExpOf(pattern: string): RegExp {
  const [, anchor = '', flags = '', body = ''] =
    /^(\^?)(?:\(\?([ims]+)\))?(.*)$/s.exec(pattern) ?? [];
  const source = (anchor + body).replace(TOKEN, (token) => {
    if (token.startsWith('(')) return '(';
    if (!token.startsWith('[')) return OUTSIDE[token] ?? escape(token);
    return `[${token.slice(1).replace(IN_CLASS, (part) => CLASSES[part] ?? escape(part))}`;
  });
  try {
    if (!/\(\?<?[=!]|\\[1-9]/.test(source)) return new RegExp(source, `${flags}u`);
  } catch {
    // The engine will say what is wrong with it, if anything is.
  }
  throw new CannotSteer();
}

/** Makes text in which the pattern is found. For a fixture, it is the whole text. */
export function makerOf({ source }: RegExp): TextMaker {
  const plain = source.replace(/\\./g, (token) => (token === '\\b' ? '' : token));
  // Left to itself, a dot or a negated class would draw from all of Unicode.
  const tame = plain.replace(/\\[pPu]\{[\w=]+\}|\\.|\[(?:\\.|[^\]])*\]|\.|[*+?}]\?/g, (token) => {
    if (token === '.') return '[a-z0-9]';
    if (/^[*+?}]\?$/.test(token)) return token.charAt(0);
    if (!/^(?:\[\^|\\[WDpP])|\\[pP]/.test(token)) return token;
    const member = new RegExp(token, 'u');
    const found = Array.from('abcdefXYZ0123456789 _-é東').filter((each) => member.test(each));
    return found.length > 0 ? `[${found.join('').replace('-', '\\-')}]` : token;
  });
  try {
    const whole = stringMatching(new RegExp(`^(?:${tame})$`, 'u'));
    const found = stringMatching(new RegExp(tame, 'u'));
    return (random, isFixture) =>
      isFixture || !oneIn(random, 3)
        ? whole.generate(random, undefined).value
        : found.generate(random, 2).value;
  } catch {
    throw new CannotSteer();
  }
}
