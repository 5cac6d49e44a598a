import { expect, test } from 'vitest';
import { folderWith } from '../../test/folder.js';
import { readText } from './read-text.js';

const read = (name, content) => readText(folderWith({ [name]: content }).path(name));

test('a byte-order mark, UTF-16 and old line ends make no difference', () => {
  for (const saved of ['\ufeffa: é\nb: 2', Buffer.from('\ufeffa: é\rb: 2', 'utf16le')])
    expect(read('c.yaml', saved)).toBe('a: é\nb: 2');
});

test('a legacy code page and a rich text document are refused, with the cause', () => {
  expect(() => read('a.feature', Buffer.from('a\nZo\xeb\n', 'latin1'))).toThrow(
    /a.feature:2: this line is not UTF-8/,
  );
  expect(() => read('a.feature', '{\\rtf1 Feature:}')).toThrow(/word processor/);
});

test.each([
  ['\u00a0Then\u00a0“a b” is one of „x“, ‘it’s’', ' Then "a b" is one of "x", "it’s"'],
  ['Then “a" is at least –5', 'Then "a" is at least -5'],
  ['Then "a” is “b”', 'Then "a" is "b"'],
  ['Then "a" is "say “hi”\u00a0–5"', undefined],
  ['  | “a” | b\u00a0c |', undefined],
  ['“””\nSELECT ‘a’\n”””\nThen “a”', '"""\nSELECT ‘a’\n"""\nThen "a"'],
])('in a feature, %j has plain syntax and its data as it was', (given, plain) => {
  expect(read('a.feature', given)).toBe(plain ?? given);
});

test.each([
  ['\u00a0\u00a0a:\u00a0“-”\u00a0', '  a: "-" '],
  ['a\u00a0: [“x”, ‘y’]', 'a : ["x", "y"]'],
  ['-\u00a0‘x’ # why', '- "x" # why'],
  ['a: say “hi”\u00a0twice', undefined],
  ['- "“x”"', undefined],
])('in YAML, %j has plain syntax and its data as it was', (given, plain) => {
  expect(read('c.yaml', given)).toBe(plain ?? given);
});
