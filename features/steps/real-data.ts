import { Before } from '@cucumber/cucumber';

// The public data sets are not part of the project. ROWPROOF_REAL_DATA names a folder that has them.
Before('@real-data', () => (process.env.ROWPROOF_REAL_DATA ? undefined : 'skipped'));
