@nightly
Feature: NBA, measured

  Rule: The whole benchmark suite runs on it

    Scenario: Batch against stream, the chunks, the ladder and the sweep
      When I benchmark the pipeline "fixtures/nba/streaming.ts" with 2 runs in chunks of 100
      Then it has 4 rows
      And "count" is 2
      When I look at "runs"
      Then "accuracy" is 0.85714616 within 1e-8
      When I look at "chunks"
      Then the maximum of "rows" is 100
      When I look at "ladder"
      Then "error" is always missing
      When I look at "sweep"
      Then it has at least 4 rows
      And "accuracy" is 0.85714616 within 1e-8 where "error" is missing
