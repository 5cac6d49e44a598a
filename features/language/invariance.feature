Feature: The same again, in chunks and in any order

  Background:
    Given the table "t":
      | id | k |
      | 1  | a |
      | 2  | b |
      | 3  | c |
      | 4  | c |
      | 5  | d |
      | 6  | e |

  Scenario: A function that treats each row alone
    When I apply "copy" from "./transforms.ts"
    Then it is the same when run again
    And it is the same in chunks of any size
    And it is the same for any order of rows

  Scenario: A function that looks at neighbours is shown up by the fewest rows
    When I apply "squeeze" from "./transforms.ts"
    Then the verdicts are:
      | sentence                             | status | rows | says              |
      | it is the same when run again        | passed |      |                   |
      | it is the same in chunks of any size | failed | 3 4  | in chunks of 1    |
      | it is the same for any order of rows | failed | 3 4  | in the order 4, 3 |

  Scenario: A function that keeps state between calls
    When I apply "draw" from "./transforms.ts"
    Then the verdicts are:
      | sentence                      | status |
      | it is the same when run again | failed |

  Scenario: Random numbers repeat only under a fixed seed
    When I apply "jitter" from "./transforms.ts"
    Then the verdicts are:
      | sentence                      | status |
      | it is the same when run again | failed |
    Given the seed is 7
    When I apply "jitter" from "./transforms.ts" to "t"
    Then it is the same when run again

  Scenario: A query over the whole table takes any order, but not chunks
    When I run the SQL:
      """
      SELECT k, count(*) AS n FROM t GROUP BY k
      """
    Then it is the same for any order of rows
    And the verdicts are:
      | sentence                             | status | rows |
      | it is the same in chunks of any size | failed | 3 4  |
