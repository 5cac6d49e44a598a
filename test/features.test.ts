import { testFeatures } from 'rowproof/vitest';

await testFeatures([], { tags: 'not @nightly' });
