import { escapeCharacter } from '../../table/show-cell.js';

/** HTML that is safe to put in a page. Any other text is escaped on its way in. */
export class Markup {
  constructor(readonly html: string) {}
}

/** `false` and `undefined` show nothing. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

function htmlOf(content: Content): string {
  if (content instanceof Markup) return content.html;
  if (typeof content === 'object') return content.map(htmlOf).join('');
  if (content === false || content === undefined) return '';
  return String(content)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, escapeCharacter)
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template tag. It is not named `html`, which the formatter would fill with white space. */
export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + htmlOf(contents[index])).join(''));
}
