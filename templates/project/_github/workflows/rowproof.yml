name: rowproof
on: [pull_request]
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npx rowproof test
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: reports
          path: reports/
