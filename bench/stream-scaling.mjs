// Time and peak memory of stream mode on the orders table, at one size and at ten times that.
// After a build: node bench/stream-scaling.mjs [rows] [flags of rowproof run]
import { newScratchFolder } from '#built/src/basics/scratch';
import { builtFile } from '#built/src/project/built-file';
import { DuckDBInstance } from '@duckdb/node-api';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ordersQuery } from './workload.mjs';

const [size = '1000000', ...flags] = process.argv.slice(2);
const root = newScratchFolder();
const stages = [
  { name: 'totalled', derive: { sql: { total: 'quantity * price' } } },
  { name: 'rolled', rolling: { columns: 'total', rows: 10, per: 'country' } },
];
writeFileSync(
  join(root, 'p.yaml'),
  JSON.stringify({ sources: { orders: 'orders.parquet' }, stages, outputs: ['out.parquet'] }),
);
writeFileSync(
  join(root, 'meter.cjs'),
  "process.on('exit', () => require('fs').writeFileSync('usage.json', JSON.stringify(process.resourceUsage())));",
);

const figures = [];
for (const rows of [Number(size), 10 * Number(size)]) {
  const database = await DuckDBInstance.create();
  const path = join(root, 'orders.parquet').replaceAll("'", "''");
  await (await database.connect()).run(`COPY (${ordersQuery(rows)}) TO '${path}'`);
  database.closeSync();
  const started = performance.now();
  const words = [
    '-r',
    './meter.cjs',
    builtFile('src/cli/main'),
    'run',
    'p.yaml',
    '--mode',
    'stream',
    ...flags,
  ];
  execFileSync(process.execPath, words, { cwd: root });
  const seconds = (performance.now() - started) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(
    readFileSync(join(root, 'usage.json'), 'utf8'),
  );
  figures.push({
    rows,
    seconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakMb: maxRSS / 1024,
  });
}
const [small, large] = figures;
const ratio = Object.fromEntries(Object.keys(small).map((key) => [key, large[key] / small[key]]));
console.table({ small, large, ratio });
