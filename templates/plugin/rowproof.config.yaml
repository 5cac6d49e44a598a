plugins: [plugins/units.ts]
