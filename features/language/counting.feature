Feature: Missing values, keys and counts

  Scenario: Failing, passing and skipped rows add up
    Given the table "t":
      | id | state | bonus |
      | 1  | open  | 0     |
      | 2  |       |       |
      | 3  | lost  | 5     |
    Then the verdicts are:
      | sentence                                         | status | failing | passing | skipped |
      | "state" is one of "open", "shut"                 | failed | 1       | 1       | 1       |
      | "state" is one of "open", "shut", missing        | failed | 1       | 2       | 0       |
      | "state" is none of "lost"                        | failed | 1       | 1       | 1       |
      | "state" is none of "shut" or missing             | failed | 1       | 2       | 0       |
      | "bonus" is 0                                     | failed | 2       | 1       | 0       |
      | "bonus" is not 0                                 | failed | 1       | 1       | 1       |
      | "bonus" is not missing                           | failed | 1       | 2       | 0       |
      | "bonus" is missing where "state" is missing      | passed | 0       | 1       | 2       |
      | "bonus" is always missing                        | failed | 2       | 1       | 0       |
      | "bonus" is above 0 where "id" is one of 1, 2 and "state" is not missing | failed | 1 | 0 | 2 |
      | every row satisfies "bonus < id"                 | failed | 1       | 1       | 1       |
      | "id" is above 0 where "id" is 9                  | warned | 0       | 0       | 3       |
      | "state" is never missing, or warn                | warned | 1       | 2       | 0       |

  Scenario: Missing, empty text and the word NULL are three things
    Given the table "t":
      | region |
      | ""     |
      | " "    |
      | NULL   |
      | west   |
    Then the verdicts are:
      | sentence                  | status | failing |
      | "region" is never missing | passed |         |
      | "region" is never blank   | failed | 2       |
      | "region" is unique        | passed |         |

  Scenario: Every copy of a repeated value fails
    Given the table "t":
      | sku | colour |
      | A   |        |
      | A   |        |
      | B   |        |
      | C   | red    |
    Then the verdicts are:
      | sentence                                | status | failing | passing | skipped | rows  |
      | "sku" is unique                         | failed | 2       | 2       | 0       | 1 2   |
      | "sku" is unique where "sku" is not "A"  | passed | 0       | 2       | 2       |       |
      | "colour" is unique                      | passed | 0       | 1       | 3       |       |
      | "sku", "colour" are unique together     | failed | 2       | 2       | 0       | 1 2   |
      | it has no duplicate rows                | failed | 2       | 2       | 0       | 1 2   |
      | the key is "sku", "colour"              | failed | 3       | 1       | 0       | 1 2 3 |
      | "sku" is unique in at least 50% of rows | passed | 2       | 2       | 0       |       |

  Scenario: A reference is found by value, whatever the other column's type
    Given the table "users":
      | id  |
      | 1.0 |
      |     |
      | n.a |
    And the table "orders":
      | user |
      | 1    |
      | 2    |
      |      |
    Then the verdicts are:
      | sentence                           | status | failing | passing | skipped |
      | "user" is found in "id" of "users" | failed | 1       | 1       | 1       |

  Scenario: A share is decided on exact counts
    When I run the SQL:
      """
      SELECT CASE WHEN i < 7 THEN 1 END AS x FROM range(100) AS t(i)
      """
    Then the verdicts are:
      | sentence                                       | status | says            |
      | "x" is never missing in at least 7% of rows    | passed |                 |
      | "x" is never missing in at least 7.01% of rows | failed |                 |
      | "x" is 5 in at least 0% of rows                | passed |                 |
      | "x" is 5 in at least 101% of rows              | error  | 0% to 100%      |
      | the sum of "x" is 7 in at least 5% of rows     | error  | no share of rows |

  Scenario: A check with nothing to see does not pass
    Given the table "t":
      | id | at |
    Then the verdicts are:
      | sentence                                 | status | says            |
      | "id" is unique                           | failed | it may be empty |
      | "id" is above 0 in at least 0% of rows   | failed |                 |
      | "id" increases                           | failed |                 |
      | the sum of "id" is 0                     | failed |                 |
      | the mean of "id" is above 0 per "at"     | failed |                 |
      | the newest "at" is at most 1 day old     | failed |                 |
      | it has 0 rows                            | passed |                 |

  Scenario: Unless the scenario allows it
    Given the table "t":
      | id |
    Then "id" is unique
    And it may be empty

  Scenario: An error hides no other result
    Given the table "t":
      | net | gross | note |
      | 8   | 10    | a    |
      | 4   | 5     | b    |
    Then the verdicts are:
      | sentence                                    | status | says                     |
      | "gros" is above 0                           | error  | Did you mean "gross"?    |
      | every row satisfies "net <= gros"           | error  | Did you mean "gross"?    |
      | every row satisfies "net"                   | error  | not true or false        |
      | every row satisfies "CAST(note AS INT) > 0" | error  |                          |
      | every row satisfies "true) OR (true"        | error  | brackets                 |
      | "net" matches "8(?=x)"                      | error  | look-ahead               |
      | "net" matches "("                           | error  | not valid                |
      | "net" is uniqe                              | error  | "net" is unique          |
      | net is unique                               | error  | "net" is unique          |
      | "net" is one of 100,200                     | error  | one number or several    |
      | "net" is above 2024-01-01                   | error  | holds integers           |
      | "net" is 4 where "note" equals "b"          | error  | Cannot read the condition |
      | it has 3 columns where "net" is 4           | error  | takes no "where"         |
      | "net" is above 5                            | failed | 1 of 2 rows fails        |
