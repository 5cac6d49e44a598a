Feature: Time and order

  Scenario: Time compares instants
    Given the table "t":
      | at                        | day        |
      | 2025-03-30T00:00:00+01:00 | 2025-03-29 |
      | 2025-03-30T01:00:00+01:00 | 2025-03-30 |
      | 2025-03-30T03:00:00+02:00 | 2025-03-30 |
    Then the verdicts are:
      | sentence                                   | status | rows  |
      | "at" has no gaps over 1 hour               | passed |       |
      | "at" has no gaps over 59 minutes           | failed | 2 3   |
      | "at" is 2025-03-30                         | failed | 1     |
      | "at" is at most 2025-03-30                 | passed |       |
      | "at" is above 2025-03-29                   | failed | 1     |
      | "at" is below 2025-03-30T06:30+05:30       | failed | 3     |
      | "at" is at most the column "day"           | passed |       |
      | "at" is above 2025-02-30                   | error  |       |
      | "at" has no gaps over 5                    | error  |       |
      | the maximum of "at" is 2025-03-30T01:00Z   | passed |       |

  Scenario: Nanoseconds count
    Given the table "t":
      | at                            |
      | 2024-01-01 00:00:00.000000001 |
      | 2024-01-01 00:00:00.000000002 |
    Then "at" increases
    And "at" is above 2024-01-01T00:00
    And "at" is below 9999-12-31

  Scenario: A date ages by calendar days, and a timestamp by the clock
    Given the time is 2025-06-10T15:00Z
    And the table "t":
      | day        | at               | none |
      | 2025-06-08 | 2025-06-08 10:00 |      |
      | 2025-06-09 | 2025-06-09 14:59 |      |
    Then the verdicts are:
      | sentence                               | status | observed            |
      | the newest "day" is at most 1 day old  | passed | 2025-06-09          |
      | the newest "day" is at most 0 days old | failed |                     |
      | the newest "at" is at most 1 day old   | failed | 2025-06-09T14:59:00 |
      | the newest "at" is at most 25 hours old | passed |                    |
      | the newest "none" is at most 1 day old | failed |                     |

  Scenario: Order is the source's, unless another is given
    Given the table "t":
      | level | step | meter |
      | 9     | 4    | a     |
      | 7     | 3    | b     |
      |       | 5    | a     |
      | 7     | 2    | a     |
      | 2     | 1    | b     |
    Then the verdicts are:
      | sentence                                        | status | rows | skipped |
      | "level" never increases                         | passed |      | 1       |
      | "level" decreases                               | failed | 4    |         |
      | "level" decreases per "meter"                   | passed |      |         |
      | "level" decreases where "meter" is "a"          | passed |      | 3       |
      | "level" never decreases ordered by "step"       | passed |      |         |
      | "level" increases ordered by "step" per "meter" | passed |      |         |
      | "level" has no gaps over 2                      | failed | 5    |         |

  Scenario: A stray word in a sequence fails alone, and the rest are still numbers
    Given the table "t":
      | n   | code |
      | 9   | a10  |
      | abc | a9   |
      | 10  | b    |
    Then the verdicts are:
      | sentence         | status | rows |
      | "n" increases    | failed | 2    |
      | "code" increases | passed |      |
