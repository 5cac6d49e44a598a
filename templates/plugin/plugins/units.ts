import { defineSource, defineTransform } from 'rowproof';
import { z } from 'zod';

export const ramp = defineSource({
  name: 'ramp',
  options: z.object({ to: z.number(), step: z.number().positive().default(1) }),
  *rows({ to, step }) {
    for (let celsius = 0; celsius <= to; celsius += step) yield { celsius };
  },
});

export const fahrenheit = defineTransform({
  name: 'fahrenheit',
  options: z.object({ column: z.string() }),
  rowByRow: true,
  apply: (rows, { column }) =>
    rows.map((row) => {
      const celsius = row[column];
      if (typeof celsius !== 'number') throw new TypeError(`${column} is no number`);
      return { ...row, fahrenheit: (celsius * 9) / 5 + 32 };
    }),
});
