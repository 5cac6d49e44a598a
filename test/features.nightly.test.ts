import { testFeatures } from 'rowproof/vitest';

await testFeatures([], { tags: '@nightly' });
