Feature: Hospital
  Three hospitals' files become one table of patients. A score raises an alert for unusual ones, and
  the hardware model says what that asks of a small machine.

  Rule: The three files become one

    Scenario: Names follow the first file, and empty rows go
      Given the table "first":
        | index | hospital | gender |
        | 0     | general  | man    |
      And the table "second":
        | index | HOSPITAL | Sex |
        | 0     |          |     |
        | 1     | prenatal |     |
      When I apply "stackByPosition" from "fixtures/hospital/merge.ts" to "first", "second"
      Then it has exactly the columns "hospital", "gender"
      And it has exactly the rows in order:
        | hospital | gender |
        | general  | man    |
        | prenatal |        |

    Scenario: The patients stay the same
      When I run the pipeline "fixtures/hospital/pipeline.yaml"
      And I look at "patients"
      Then it has 200 rows
      And "gender" is "f" where "hospital" is "prenatal"
      And "children" is 0 where "hospital" is "sports"
      And it matches the golden "hospital/patients" in order

    Scenario: The contract catches the sports file's feet and pounds
      When I run the pipeline "fixtures/hospital/pipeline.yaml"
      And I look at "patients"
      Then the contract "fixtures/hospital/patients.feature" is broken by the rows where "hospital" is "sports"
      When I run the SQL "fixtures/hospital/metric.sql"
      Then it meets the contract "fixtures/hospital/patients.feature"

  Rule: The most unusual tenth of the patients raise an alert

    Scenario: The metrics of a case small enough to work out by hand
      Given the table "alerts":
        | alert | event |
        | true  | false |
        | false | true  |
        | false | false |
        | true  | true  |
        | false | false |
      And the table "machines":
        | memory_mb | budget_ops | interval_ms |
        | 64        | 100        | 10          |
      When I apply "assess" from "fixtures/hospital/assess.ts" to "alerts", "machines"
      Then it has exactly the rows within 0.0001:
        | fitted_batch | utilization | detection_seconds | accuracy | false_positive_rate |
        | 128          | 0.3         | 0.02              | 0.6      | 0.3333              |

    Scenario: The alerts stay the same
      When I run the pipeline "fixtures/hospital/pipeline.yaml"
      And I look at "alerts"
      Then it has 20 rows where "alert" is true
      And it matches the golden "hospital/alerts" by "arrival" within 1e-9

    @nightly
    Scenario Outline: A stream in chunks of <rows> raises the batch's alerts
      When I run the pipeline "fixtures/hospital/pipeline.yaml" in stream mode with:
        | chunk-size | <rows> |
        | batch-size | <rows> |
      And I look at "alerts"
      Then it matches the golden "hospital/alerts" by "arrival" within 1e-9

      Examples:
        | rows |
        | 4    |
        | 16   |
        | 64   |

  Rule: The hardware model says what each machine can do

    Scenario: 27 machines
      When I run the pipeline "fixtures/hospital/pipeline.yaml"
      And I run the SQL "fixtures/hospital/machines.sql"
      And I call it "machines"
      And I apply "assess" from "fixtures/hospital/assess.ts" to "alerts", "machines"
      Then it has 27 rows
      And "utilization" is 0.6 where "budget_ops" is 2000
      And it matches the golden "hospital/sweep" by "memory_mb", "budget_ops", "interval_ms" within 1e-9

    Scenario: The operators and precisions for six measures
      When I estimate the operators for 6 features in batches of 128 every 10 ms
      Then it has exactly the rows in order:
        | operator            | latency_ms | memory_kb |
        | input_normalization | 1.28       | 6         |
        | linear_projection   | 3.84       | 9         |
        | activation          | 1.024      | 3         |
        | decision_head       | 1.536      | 1         |
      When I look at "totals"
      Then "stream_utilization" is 0.768
      And "bottleneck" is "linear_projection"
      When I look at "precision"
      Then it has exactly the rows within 1e-9:
        | precision | memory_kb | joules     |
        | fp32      | 19        | 0.394752   |
        | fp16      | 9.5       | 0.23863296 |
        | int8      | 4.75      |            |

  @real-data
  Rule: The pipeline gives the known figures for Hyperskill's hospital data

    Background:
      Given the table "general" from "${ROWPROOF_REAL_DATA}/hospital/general.csv"
      And the table "prenatal" from "${ROWPROOF_REAL_DATA}/hospital/prenatal.csv"
      And the table "sports" from "${ROWPROOF_REAL_DATA}/hospital/sports.csv"
      When I run the pipeline "fixtures/hospital/pipeline.yaml"

    Scenario: The course's answers
      When I look at "patients"
      Then it has 1000 rows
      And it has 14 columns
      And the most common value of "hospital" is "general"
      And it has 461 rows where "hospital" is "general"
      And the most common value of "hospital" is "prenatal" where "blood_test" is "t"
      And it has 325 rows where "hospital" is "prenatal" and "blood_test" is "t"
      When I run the SQL:
        """
        SELECT
          avg(if(diagnosis = 'stomach', 1, 0)) FILTER (hospital = 'general') AS stomach,
          avg(if(diagnosis = 'dislocation', 1, 0)) FILTER (hospital = 'sports') AS dislocation,
          median(age) FILTER (hospital = 'general') - median(age) FILTER (hospital = 'sports') AS age_gap
        FROM patients
        """
      Then "stomach" is 0.325 within 0.0005
      And "dislocation" is 0.285 within 0.0005
      And "age_gap" is 19

    Scenario: The contract catches the real feet and pounds
      When I look at "patients"
      Then the contract "fixtures/hospital/patients.feature" is broken by the rows where "hospital" is "sports"
      When I run the SQL "fixtures/hospital/metric.sql"
      Then it meets the contract "fixtures/hospital/patients.feature"

    Scenario: 100 alerts for 318 events, on 27 machines
      When I look at "baseline"
      Then "threshold" is 1.13612623 within 5e-9
      When I look at "alerts"
      Then it has 100 rows where "alert" is true
      And it has 318 rows where "event" is true
      When I run the SQL "fixtures/hospital/machines.sql"
      And I call it "machines"
      And I apply "assess" from "fixtures/hospital/assess.ts" to "alerts", "machines"
      Then it has 27 rows
      And "fitted_batch" is 128
      And "utilization" is 1 where "budget_ops" is one of 2000, 5000
      And "utilization" is 0.6 where "budget_ops" is 10000
      And "accuracy" is 0.638
      And "false_positive_rate" is 0.10557185 within 5e-9
      And "detection_seconds" is 0.135 where "interval_ms" is 5
      And "detection_seconds" is 0.27 where "interval_ms" is 10
      And "detection_seconds" is 0.54 where "interval_ms" is 20
