// Cucumber is a CommonJS package, and TypeScript takes the two builds of its messages for different types.
export type {
  Envelope,
  GherkinDocument,
  Pickle,
  TestCase,
  TestStepResult,
} from '@cucumber/messages' with { 'resolution-mode': 'require' };
