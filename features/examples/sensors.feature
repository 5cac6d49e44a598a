Feature: Sensors
  Readings are checked, filled, bucketed by the hour and scored for the risk of a failure.

  Scenario: An hour worked out by hand
    Given the table "readings":
      | machine | type | at               | heat | torque |
      | m1      | L    | 2025-01-06T08:00 | 311  | 40     |
      | m1      | L    | 2025-01-06T08:20 |      | 50     |
      | m1      | L    | 2025-01-06T08:40 | 313  | 60     |
    When I run the pipeline "fixtures/sensors/pipeline.yaml"
    Then the row where "machine" is "m1" has "risk" of 0.5 and "alert" of true

  Scenario Outline: Every mode gives the same scores, and loses no row
    When I run the pipeline "fixtures/sensors/pipeline.yaml" in <mode> mode with:
      | chunk-size | 100 |
    Then it matches the golden "sensors/scores" by "machine", "at"
    And it has 72 rows
    When I look at "quarantine"
    Then it has 3 rows
    When I look at "lineage"
    Then the row where "stage" is "readings" has "rows_in" of 288 and "rows_out" of 285

    Examples:
      | mode   |
      | batch  |
      | stream |
      | async  |

  Scenario: A canary with a longer window stays close to the published scores
    Given the table "published" from "golden/sensors/scores.csv"
    When I run the pipeline "fixtures/sensors/pipeline.yaml" with:
      | window | 4 |
    Then it matches the table "published" by "machine", "at" within 0.05 ignoring "alert"

  @real-data
  Scenario Outline: The failure modes of AI4I 2020
    When I run the pipeline "fixtures/sensors/failure-modes.yaml" in <mode> mode with:
      | arithmetic | <arithmetic> |
      | chunk-size | 3000         |
    Then it has 10,000 rows
    And the sum of "heat" is <heat>
    And the sum of "power" is 95
    And the sum of "strain" is 98
    And the sum of "Machine failure" is 339
    And the sum of "Machine failure" is 9 where "causes" is 0
    When I look at "named"
    Then it has 14 columns

    Examples:
      | mode   | arithmetic | heat |
      | batch  | float      | 115  |
      | stream | float      | 115  |
      | batch  | decimal    | 103  |

  @real-data
  Scenario: The machine's clock steps back once, and the hour that it repeats is quarantined
    When I run the pipeline "fixtures/sensors/series.yaml" with:
      | series | machine_temperature_system_failure |
    Then "timestamp" increases
    When I look at "quarantine"
    Then it has 12 rows

  @real-data
  Scenario: The ambient series has ten gaps over an hour
    When I run the pipeline "fixtures/sensors/series.yaml" in stream mode with:
      | series     | ambient_temperature_system_failure |
      | chunk-size | 2000                               |
    Then the sum of "gap" is 10
