import type * as Plot from '@observablehq/plot';
import { Markup, markup } from './markup.js';

export interface Chart {
  readonly caption: string;
  /** What the chart shows, for those who cannot see it. */
  readonly description: string;
  /** The CSS colour of each series, by its name. */
  readonly legend?: Readonly<Record<string, string>>;
  draw(plot: typeof Plot): Plot.PlotOptions;
}

/** Draws to SVG here, so that the page needs no script. The libraries load with the first chart. */
export async function chart(given: Chart): Promise<Markup> {
  const [plot, { parseHTML }] = await Promise.all([
    import('@observablehq/plot'),
    import('linkedom'),
  ]);
  const { document } = parseHTML('<!doctype html><html></html>') as { document: never };
  const options = { width: 360, ...given.draw(plot), document };
  const { outerHTML } = plot.plot(options) as unknown as { outerHTML: string };
  const legend = Object.entries(given.legend ?? {}).map(
    ([name, color]) => markup`<span class="swatch" style="background:${color}"></span>${name}`,
  );
  return markup`<figure><figcaption>${given.caption}${legend}</figcaption><div role="img" aria-label="${given.description}">${new Markup(outerHTML)}</div></figure>`;
}
