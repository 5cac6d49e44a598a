import { expect, test } from 'vitest';
import { folderWith } from '../../test/folder.js';
import { meterEnergy } from './energy.js';

test('energy is read from the counter, across its wrap', () => {
  const counter = folderWith({ energy_uj: '9000000', max_energy_range_uj: '10000000' });
  const finish = meterEnergy('batch', counter.root);
  counter.write({ energy_uj: '2000000' });
  expect(finish(1)).toEqual({ joules: 3, isMeasured: true });
});

test('with no counter it is an estimate', () => {
  expect(meterEnergy('stream', folderWith().root)(2)).toEqual({ joules: 60, isMeasured: false });
});
