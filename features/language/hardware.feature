Feature: Hardware models
  These sentences only calculate, so any limit is valid.

  Scenario Outline: A batch of 128 rows with <features> features is <size> in <memory> MB
    Given a machine with <memory> MB of memory
    When I fit a batch of 128 rows with <features> features
    Then "batch_size" is <size>
    And "fits" is <fits>

    Examples:
      | memory | features  | size | fits  |
      | 64     | 100       | 128  | true  |
      | 64     | 1,000,000 | 8    | true  |
      | 128    | 1,000,000 | 16   | true  |
      | 256    | 1,000,000 | 32   | true  |
      | 1      | 1,000,000 | 1    | false |

  Scenario: A value takes 8 bytes, unless it is said otherwise
    When I fit a batch of 128 rows with 10 features
    Then "memory_mb" is 0.009765625
    When I fit a batch of 128 rows with 1,000,000 features of 4 bytes
    Then "batch_size" is 64

  Scenario Outline: <operations> operations of a budget of <budget> are <band>
    Given a machine with 256 MB of memory and a budget of <budget> operations
    When I spend <operations> operations
    Then "utilization" is <utilization>
    And "band" is "<band>"

    Examples:
      | budget | operations | utilization | band          |
      | 10000  | 4999       | 0.4999      | under         |
      | 10000  | 5000       | 0.5         | healthy       |
      | 10000  | 9000       | 0.9         | healthy       |
      | 10000  | 9001       | 0.9001      | near capacity |
      | 0      | 7          | 1           | at capacity   |

  Scenario Outline: A chunk of <chunk> rows is <size> at <memory> MB and <cpu>%
    Given a machine with <memory> MB of memory and <cpu>% of its CPU
    When I scale a chunk of <chunk> rows for a table of <table> rows
    Then "chunk_size" is <size>

    Examples:
      | memory | cpu | chunk | table | size |
      | 512    | 80  | 1000  | 5000  | 400  |
      | 512    | 50  | 128   | 5000  | 32   |
      | 4096   | 29  | 100   | 5000  | 29   |
      | 1      | 1   | 1000  | 5000  | 16   |
      | 1      | 1   | 1000  | 5     | 5    |

  Scenario: Operators are estimated, and said to be
    When I estimate the operators for 42 features in batches of 32 every 1000 ms
    Then it has exactly the rows in order:
      | operator            | latency_ms | memory_kb |
      | input_normalization | 0.32       | 10.5      |
      | linear_projection   | 0.96       | 15.75     |
      | activation          | 0.256      | 5.25      |
      | decision_head       | 0.384      | 0.25      |
    When I look at "totals"
    Then it has exactly the rows within 0.001%:
      | latency_ms | memory_kb | bandwidth_mb_s | stream_utilization | bottleneck        |
      | 1.92       | 31.75     | 16.1489        | 0.00192            | linear_projection |
    And the verdicts are:
      | sentence          | status | says      |
      | "memory_kb" is 30 | failed | estimates |

  Scenario: Lower precision saves memory and energy
    When I estimate the operators for 42 features in batches of 128 every 5 ms
    And I run the SQL:
      """
      SELECT 1 - min(joules) / max(joules) AS saving, count(joules) AS known, min(memory_kb) AS least FROM "precision"
      """
    Then the row where "known" is 2 has "saving" of 0.39549 within 0.00001 and "least" of 31.75
    When I look at "totals"
    Then "advice" contains "fp16"
    And "stream_utilization" is 1
