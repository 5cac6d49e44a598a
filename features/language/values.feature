Feature: Numbers, text and types

  Scenario: Numbers compare by exact value
    Given the table "t":
      | serial               | fee  | ratio | count |
      | 70000000000000000001 | 1.25 | 0.9   | 3     |
      | 70000000000000000002 | 1.10 | 1e-5  | 3     |
    Then the verdicts are:
      | sentence                                        | status | failing | observed             |
      | "serial" is unique                              | passed |         |                      |
      | "serial" is above 70000000000000000001          | failed | 1       |                      |
      | the maximum of "serial" is 70000000000000000001 | failed |         | 70000000000000000002 |
      | the mean of "serial" is 70000000000000000001.5  | passed |         |                      |
      | "count" is 3.00                                 | passed |         |                      |
      | "count" is 3.4                                  | failed | 2       |                      |
      | "count" is below 3.0000000000000000000001       | passed |         |                      |
      | "count" is below 1e40                           | passed |         |                      |
      | "fee" is one of 1.254, 1.1                      | failed | 1       |                      |
      | "fee" is 1.175 within 0.075                     | passed |         |                      |
      | "fee" is 1 within 10%                           | failed | 1       |                      |
      | "ratio" is at most 0.9                          | passed |         |                      |
      | "ratio" is below 0.90000000000000000001         | passed |         |                      |
      | "ratio" is one of 0.9, 0.00001                  | passed |         |                      |
      | "fee" is above the column "ratio"               | passed |         |                      |
      | "fee" is the column "ratio" within 0.35         | failed | 1       |                      |

  Scenario: NaN equals NaN and is in no range
    Given the table "t":
      | x        |
      | NaN      |
      | 5.5      |
      | Infinity |
    Then the verdicts are:
      | sentence                              | status | rows | observed |
      | "x" is above 0                        | failed | 1    |          |
      | "x" is 5 within 1e300                 | failed | 1 3  |          |
      | "x" is not NaN                        | failed | 1    |          |
      | "x" is the column "x"                 | passed |      |          |
      | "x" is at least the column "x"        | failed | 1    |          |
      | "x" has no outliers                   | failed | 1 3  |          |
      | the minimum of "x" is above 0         | failed |      | NaN      |
      | the standard deviation of "x" is above 0 | failed |   | NaN      |
      | the sum of "x" is above 0 where "x" is not NaN | passed | | Infinity |

  Scenario: A dirty cell fails alone
    Given the table "t":
      | age  | seen              |
      | 30   | 2025-05-02T09:30Z |
      | abc  | soon              |
      | 200  | 2025-06-01 23:59  |
      | 2.6  | 2025-06-02        |
      | 12.0 |                   |
    Then the verdicts are:
      | sentence                                    | status | rows | says                  |
      | "age" is between 0 and 120                  | failed | 2 3  |                       |
      | "age" is not 5                              | failed | 2    |                       |
      | "age" is one of 30, 200, 2.6, 12, "abc"     | passed |      |                       |
      | "age" holds integers                        | failed | 2 4  |                       |
      | "age" holds numbers                         | failed | 2    |                       |
      | the sum of "age" is 244.6                   | failed |      | not a number, such as "abc" |
      | the maximum of "age" is 200 where "age" is not "abc" | passed | |               |
      | "seen" is between 2025-05-01 and 2025-06-01 | failed | 2 4  |                       |
      | "seen" holds timestamps                     | failed | 2 4  |                       |

  Scenario: Patterns and lengths see a cell as it was written
    Given the table "t":
      | code | price | born     |
      | K12  | 1.50  | 12/30/84 |
      | K9x  | 12.00 | 02/30/84 |
      | Kdd  | 3.1   | epoch    |
    Then the verdicts are:
      | sentence                          | status | rows  |
      | "code" matches "^K\d{2}$"         | failed | 2 3   |
      | "code" does not match "\d"        | failed | 1 2   |
      | "code" starts with "K"            | passed |       |
      | "code" contains "k"               | failed | 1 2 3 |
      | "price" ends with "0"             | failed | 3     |
      | the length of "price" is at most 4 | failed | 2    |
      | "born" holds dates like "%m/%d/%y" | failed | 2 3  |
      | "born" holds dates like "%m/%d/%Y" | failed | 1 2 3 |

  Scenario: Kinds of text
    Given the table "t":
      | email       | url                       | uuid                                 | json     | flag  | zip: text | n |
      | a.b@ex.org  | https://ex.org:8080/a?b=1 | 123e4567-e89b-12d3-A456-426614174000 | {"a": 1} | TRUE  | 10115     | 1 |
      | a..b@ex.org | ex.org                    | 123e4567                             | [1,]     | yes   | 80331     | 2 |
      | a@ex        | https://e x.org           |                                      | NaN      | false |           | 3 |
    Then the verdicts are:
      | sentence              | status | rows  |
      | "email" holds emails  | failed | 2 3   |
      | "url" holds URLs      | failed | 2 3   |
      | "uuid" holds UUIDs    | failed | 2     |
      | "json" holds JSON     | failed | 2 3   |
      | "flag" holds booleans | failed | 2     |
      | "flag" is true        | failed | 2 3   |
      | "zip" holds text      | passed |       |
      | "n" holds text        | failed | 1 2 3 |
      | "n" holds dates       | failed | 1 2 3 |

  Scenario: Names and values stay text
    Given the table "t":
      | box.id | len "in" | note       | code | CODE |
      | 1      | 2        | it's       | a    | 1    |
      |        | 5        | '; DROP -- | b    |      |
    Then the verdicts are:
      | sentence                                | status | says            |
      | "box.id" is never missing               | failed |                 |
      | 'len "in"' is never missing             | passed |                 |
      | "len \"in\"" is above 1                 | passed |                 |
      | "note" is one of "it's", "'; DROP --"   | passed |                 |
      | "code" is never missing                 | passed |                 |
      | "CODE" is never missing                 | failed |                 |
      | "Code" is never missing                 | error  | Spell it exactly |
      | every row satisfies "CODE is not null"  | error  | ignores case    |

  Scenario: A path leads into a nested column
    When I run the SQL:
      """
      SELECT { city: 'Bonn', geo: { floor: 3 } } AS address UNION ALL SELECT { city: NULL, geo: { floor: 12 } }
      """
    Then the verdicts are:
      | sentence                        | status | rows |
      | "address.city" is never missing | failed | 2    |
      | "address.geo.floor" is below 10 | failed | 2    |
      | "address.cty" is always missing | error | |

  Scenario: A quoted value is read as the column's kind, and a filter keeps a stray word
    Given the table "t":
      | n    | flag  | at                  | state | day        |
      | 3.00 | TRUE  | 2024-01-31 09:30:00 | 0     | 2024-01-31 |
      | 3    | False | 2024-01-31 09:30:00 | abc   | 2024-01-31 |
    Then "n" is "3"
    And "flag" is one of "true", "false"
    And "at" is "2024-01-31T09:30:00"
    And "at" is the column "day"
    And it has exactly 1 row where "state" is not one of 0, 2
    And it has no rows where "n" is not "3"

  Scenario: Measures of a dirty column are exact
    Given the table "t":
      | id                   | amount         |
      | 70000000000000000001 | 50000000000.25 |
      | 70000000000000000002 | 50000000000.25 |
      | x                    | x              |
    Then the verdicts are:
      | sentence                                                      | status | observed             |
      | the maximum of "id" is above 0 where "id" is above 0          | passed | 70000000000000000002 |
      | the sum of "amount" is 100000000090 where "id" is above 0     | failed | 100000000000.5       |
      | the missing share of "id" is at most 25%                      | passed | 0                    |
      | the missing share of "id" is at most 5                        | error  |                      |
      | "amount" is at least 50%                                      | error  |                      |

  Scenario: Against a column of text, an expected NA is that word
    Given the table "t":
      | v  |
      | 5  |
      | NA |
      | x  |
    Then it has the rows:
      | v   |
      | 5.0 |
      | NA  |
