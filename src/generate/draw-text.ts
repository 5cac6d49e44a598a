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

/** Taken in turn, the first letters make a word that can be said, and that reads as nothing but text. */
const ALPHABETS = [[CONSONANTS, VOWELS], [CONSONANTS.toUpperCase()], [CONSONANTS], ['123456789']];

function word(random: Random, length: number, alphabets: readonly string[] = []): string {
  let text = '';
  while (text.length < length) {
    const letters = alphabets[text.length % alphabets.length] ?? VOWELS;
    text += letters.charAt(random.nextInt(0, letters.length - 1));
  }
  return text;
}

/** Repeats or drops characters, which often leaves a pattern met. */
function fitted(random: Random, text: string, { shortest, longest }: Choices): string {
  const letters = Array.from(text);
  while (letters.length > 0 && letters.length < shortest) {
    const at = random.nextInt(0, letters.length - 1);
    letters.splice(at, 0, letters[at] ?? '');
  }
  while (letters.length > Math.max(longest, 0))
    letters.splice(random.nextInt(0, letters.length - 1), 1);
  return letters.join('');
}

function madeText(random: Random, choices: Choices, isFixture: boolean, isRetry: boolean): string {
  const { makers, start, end } = choices;
  // Patterns that each look at a part of the text may be met by their texts side by side.
  const chosen = isRetry && oneIn(random, 2) ? makers : [pick(random, makers)];
  const parts = chosen.map((maker) => maker?.(random, isFixture) ?? '');
  const text = (oneIn(random, 2) ? parts : parts.reverse()).join('');
  const [head, tail] = [text.startsWith(start) ? '' : start, text.endsWith(end) ? '' : end];
  const body = oneIn(random, 2) ? text : text.slice(head.length, text.length - tail.length);
  return isRetry ? fitted(random, head + body + tail, choices) : head + body + tail;
}

/** `isRetry`: plainer tries have been refused. */
export function drawText(
  random: Random,
  choices: Choices,
  isFixture: boolean,
  isRetry: boolean,
): string {
  const { makers, start, inside, end, shortest, longest } = choices;
  const frame = Array.from(start + inside + end).length;
  if (makers.length > 0 && (frame === 0 || oneIn(random, 2)))
    return madeText(random, choices, isFixture, isRetry);
  const [least, most] = [
    Math.max(shortest - frame, 0),
    Math.max(longest - frame, shortest - frame, 0),
  ];
  const near = (length: number): number => Math.min(Math.max(length, least), most);
  if (!isFixture && oneIn(random, 3)) return start + inside + (pick(random, ODD_TEXTS) ?? '') + end;
  const atEdge = !isFixture && oneIn(random, 8) ? pick(random, [0, LONG]) : undefined;
  const length = near(atEdge ?? (isFixture ? random.nextInt(5, 12) : random.nextInt(1, 6)));
  return (
    start + inside + word(random, length, isRetry ? pick(random, ALPHABETS) : ALPHABETS[0]) + end
  );
}
