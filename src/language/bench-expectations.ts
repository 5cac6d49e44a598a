export const BENCH_EXPECTATIONS = [] as const;
