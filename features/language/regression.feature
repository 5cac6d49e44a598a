Feature: Comparing tables

  Background:
    Given the table "old":
      | id | price | seen |
      | 1  | 1.00  | a    |
      | 2  | 100   | b    |

  Scenario: Order and spelling do not count, unless order is asked for
    Given the table "new":
      | id  | price | seen |
      | 2.0 | 1e2   | b    |
      | 1   | 1     | a    |
    Then the verdicts are:
      | sentence                                    | status | says         |
      | it matches the table "old"                  | passed |              |
      | it matches the table "old" by "id" in order | failed | out of order |

  Scenario: Tolerances and ignored columns
    Given the table "new":
      | id | price | seen |
      | 1  | 1.01  | a    |
      | 2  | 101   | c    |
    Then the verdicts are:
      | sentence                                                                 | status | says                |
      | it matches the table "old" by "id"                                       | failed | 2 of 2 rows changed |
      | it matches the table "old" by "id" within 0.01 ignoring "seen"           | failed | 1 of 2 rows changed |
      | it matches the table "old" by "id" within 1% for "price" ignoring "seen" | passed |                     |
      | it matches the table "old" by "id" ignoring "sen"                        | error  | Did you mean "seen"? |
      | it matches the table "old" ignoring "id", "price", "seen"                | error  | nothing to compare  |

  Scenario: A difference comes with its cause
    Given the table "new":
      | id | price | seen |
      | 1  | 100   | A    |
      | 2  | 10000 | B    |
    Then the verdicts are:
      | sentence                                    | status | says                                    |
      | it matches the table "old" ignoring "seen"  | failed | all 2 new values are the old ones × 100 |
      | it matches the table "old" ignoring "price" | failed | the same but for upper and lower case   |
