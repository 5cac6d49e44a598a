features: [features]
steps: [features/steps, fixtures/*/steps.ts]
