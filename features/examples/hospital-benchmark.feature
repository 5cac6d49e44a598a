Feature: Hospital, measured
  A sweep runs the whole pipeline for each combination of settings, and times it. Only the columns
  that are the same on every run go in a golden.

  @nightly
  Scenario: The sweep of 27 machines
    Given the seed is 1
    When I sweep the pipeline "fixtures/hospital/pipeline.yaml" with 1 run over:
      | memory | budget | interval |
      | 64     | 2000   | 5        |
      | 128    | 5000   | 10       |
      | 256    | 10000  | 20       |
    Then "error" is always missing
    When I run the SQL:
      """
      SELECT memory_mb, budget_ops, interval_ms, fitted_batch, utilization, detection_seconds, accuracy, false_positive_rate
      FROM sweep
      """
    Then it matches the golden "hospital/sweep" by "memory_mb", "budget_ops", "interval_ms" within 1e-9
    When I look at "sweep_summary"
    Then the row where "measure" is "detection_seconds" has "mean" of 1.0616667 within 1e-7
    And the row where "measure" is "accuracy" has "low" of 0.555 within 1e-9 and "high" of 0.555 within 1e-9
    And every row satisfies "low < mean AND mean < high" where "measure" is one of "detection_seconds", "utilization"

  @nightly
  Scenario: Batch and stream are equally accurate
    When I sweep the pipeline "fixtures/hospital/pipeline.yaml" with 1 run over:
      | mode   | batch-size |
      | batch  | 64         |
      | stream |            |
    Then it has 2 rows
    And "error" is always missing
    And "accuracy" is 0.555
    And "latency_ms" is never missing
