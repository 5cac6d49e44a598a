import { Tokenizer, TokenParser } from '@streamparser/json';
import { shownPath } from '../../basics/file-errors.js';
import { messageOf, UserError } from '../../basics/user-error.js';
import { SpelledNumber } from '../../table/columns-from-rows.js';
import { decode } from '../decode.js';

class ExactTokenizer extends Tokenizer {
  protected override parseNumber(text: string): number {
    // The parser only passes the value on.
    return new SpelledNumber(text) as unknown as number;
  }
}

/** The items of a file's outer array, or its values one after another as in JSON Lines. */
export async function* jsonItems(path: string): AsyncGenerator<unknown[]> {
  const tokenizer = new ExactTokenizer();
  let parser: TokenParser | undefined;
  let items: unknown[] = [];
  let count = 0;
  try {
    for await (const piece of decode(path)) {
      const start = parser ? undefined : /\S/.exec(piece)?.[0];
      if (start !== undefined) {
        const isArray = start === '[' && !/\.(?:jsonl|ndjson)$/i.test(path);
        parser = new TokenParser(
          isArray ? { paths: ['$.*'], keepStack: false } : { paths: ['$'], separator: '' },
        );
        parser.onValue = ({ value }) => {
          items.push(value);
          count++;
        };
        tokenizer.onToken = parser.write.bind(parser);
      }
      tokenizer.write(piece);
      yield items;
      items = [];
    }
    tokenizer.end();
    if (parser && !parser.isEnded) parser.end();
  } catch (error) {
    if (error instanceof UserError) throw error;
    const cause = /Unexpected ("[^"]*")/.exec(messageOf(error))?.[1];
    throw new UserError(
      `${shownPath(path)} is not valid JSON at row ${count + 1}${cause ? `, where it has ${cause}` : ''}. ` +
        'Look there for a missing or extra comma, quote or bracket.',
    );
  }
  if (!parser)
    throw new UserError(`${shownPath(path)} is empty. A table with no rows is written [].`);
  yield items;
}
