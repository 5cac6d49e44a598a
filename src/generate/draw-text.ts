import type { Random } from 'fast-check';
import { type Choices, oneIn, pick } from './choices.js';

/** Text that breaks readers, joins, sorts and templates. */
const ODD_TEXTS = [
  '',
  ' ',
  ' a',
  'a ',
  'a',
  'A',
  'a b',
  'a,b',
  'a|b',
  'a\\b',
  'a\nb',
  'a\tb',
  '"a"',
  "o'clock",
  '0',
  '007',
  '1e3',
  '1,234',
  '31/01/2024',
  '-1',
  'NA',
  'null',
  'true',
  'constructor',
  '__proto__',
  '%',
  '<b>',
  '\u00e9',
  'e\u0301',
  'ß',
  '東京',
  '😀',
];

const [CONSONANTS, VOWELS] = ['bdghjklmprstvwz', 'aeiou'];
const LONG = 300;

/** It can be said aloud, and never reads as a number or as a marker of a missing value. */
function word(random: Random, length: number): string {
  let text = '';
  while (text.length < length) {
    const letters = text.length % 2 === 0 ? CONSONANTS : VOWELS;
    text += letters.charAt(random.nextInt(0, letters.length - 1));
  }
  return text;
}

export function drawText(random: Random, choices: Choices, isFixture: boolean): string {
  const { makers, start, inside, end, shortest, longest } = choices;
  const frame = Array.from(start + inside + end).length;
  const maker = frame > 0 && random.nextBoolean() ? undefined : pick(random, makers);
  if (maker) {
    const text = maker(random, isFixture);
    const [head, tail] = [text.startsWith(start) ? '' : start, text.endsWith(end) ? '' : end];
    if (random.nextBoolean()) return head + text + tail;
    return head + text.slice(head.length, text.length - tail.length) + tail;
  }
  const [least, most] = [
    Math.max(shortest - frame, 0),
    Math.max(longest - frame, shortest - frame, 0),
  ];
  const near = (length: number): number => Math.min(Math.max(length, least), most);
  if (!isFixture && oneIn(random, 3)) return start + inside + (pick(random, ODD_TEXTS) ?? '') + end;
  const atEdge = !isFixture && oneIn(random, 8) ? pick(random, [0, LONG]) : undefined;
  const length = near(atEdge ?? (isFixture ? random.nextInt(5, 12) : random.nextInt(1, 6)));
  return start + inside + word(random, length) + end;
}
