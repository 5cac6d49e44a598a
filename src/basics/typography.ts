// Undoes what word processors and web pages do to syntax. What stands in quotes, in a data table or
// in a doc string is data, and stays as it is.

const ODD_SPACE = '[\\u00a0\\u2000-\\u200a\\u202f\\u3000]';
const UNSEEN = '[\\u200b\\u2060\\ufeff]';
const INDENT = new RegExp(`^(?:\\s|${UNSEEN})+`);

const plainSpaces = (text: string): string =>
  text.replace(new RegExp(ODD_SPACE, 'g'), ' ').replace(new RegExp(UNSEEN, 'g'), '');

const STEP_PARTS = new RegExp(
  [
    `"(?:[^"\\\\]|\\\\.)*"|(?<![\\p{L}\\d])'[^']*'(?![\\p{L}\\d])`,
    `[“„”«"](?<double>[^“”»]*?)(?:[”“»]|"(?=[\\s,:]|$)(?![^“„]*”))`,
    `(?<![\\p{L}\\d])[‘‚](?<single>.*?)[’‘](?![\\p{L}\\d])`,
    `(?<minus>(?<![\\p{L}\\d])[–−](?=\\d))`,
    `(?<space>${ODD_SPACE}|${UNSEEN})`,
  ].join('|'),
  'gu',
);

function plainStep(line: string): string {
  return line.replace(STEP_PARTS, (found, ...rest: unknown[]) => {
    const { double, single, minus, space } = rest.at(-1) as Partial<Record<string, string>>;
    const inner = double ?? single;
    if (inner !== undefined) return `"${inner.replaceAll('"', '\\"')}"`;
    if (minus) return '-';
    return space ? plainSpaces(space) : found;
  });
}

export function plainFeature(text: string): string {
  let fence: string | undefined;
  return text.replace(/[^\r\n]+/g, (given) => {
    const line = given.replace(INDENT, plainSpaces);
    const mark = /^\s*(["“”„]{3}|```)/.exec(line)?.[1];
    const plainMark = mark?.replace(/[“”„]/g, '"');
    if (mark && plainMark && (fence ?? plainMark) === plainMark) {
      fence = fence ? undefined : plainMark;
      return line.replace(mark, plainMark);
    }
    if (fence) return given;
    return /^\s*[|#]/.test(line) ? line : plainStep(line);
  });
}

const YAML_LINE = new RegExp(
  `^((?:\\s|${UNSEEN}|-(?=\\s))*(?:[^\\s"'#:][^"'#:]*:(?:\\s+|$))?)(.*?)(\\s*)$`,
);

export function plainYaml(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => {
    const [, lead = '', value = line, end = ''] = YAML_LINE.exec(line) ?? [];
    const straight = (list: string): string =>
      list.replace(
        /[“„”]([^“”]*)[”“]|[‘‚](.*?)[’‘](?![\p{L}\d])/gu,
        (_, double?: string, single?: string) => JSON.stringify(double ?? single),
      );
    const isQuoted = /^(?:[“„”][^“”]*[”“]|[‘‚].*[’‘])(?:\s+#.*)?$|^[[{][^"']*$/.test(value);
    return plainSpaces(lead) + (isQuoted ? straight(value) : value) + plainSpaces(end);
  });
}
