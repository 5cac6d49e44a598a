Feature: Transforms

  Background:
    Given the table "t":
      | id               | at                         | day        | note | zip | exact                  | share | clock |
      | 9007199254740993 | 2024-01-01T10:00:00.123456 | 2024-02-29 | ""   | 007 | 0.12345678901234567891 | NaN   | 09:30 |
      | 2                | 2024-06-01T00:00:00        |            |      | 010 | 2                      | 0.1   |       |

  Scenario: Rows that a function passes through come back equal
    When I apply "same" from "./transforms.ts"
    Then it matches the table "t" in order

  Scenario: A function gets numbers wherever every value survives that
    When I apply "kinds" from "./transforms.ts"
    Then it has the rows:
      | id     | at   | day  | note   | zip    | exact  | share  |
      | bigint | Date | Date | string | string | string | number |

  Scenario: A function gets a copy
    When I apply "spoil" from "./transforms.ts"
    And I look at "t"
    Then "zip" is one of "007", "010"

  Scenario: A function takes several tables, and the first in chunks
    When I apply "sizes" from "./transforms.ts" to "t", "t" in chunks of 1
    Then it has exactly the rows:
      | first | second |
      | 1     | 2      |
      | 1     | 2      |

  Scenario: An empty array equals any table with no rows
    Given the table "empty":
      | a | b |
    When I apply "none" from "./transforms.ts" to "t"
    Then it matches the table "empty"
    And it has exactly the rows:
      | anything |
    And the verdicts are:
      | sentence                 | status |
      | it matches the table "t" | failed |
      | "id" is unique           | failed |

  Scenario: The seed and the clock reach a function, and it runs once for each
    Given the time is 2025-06-10T15:00Z
    And the seed is 7
    When I apply "draw" from "./transforms.ts"
    And I call it "first"
    Then "now" is 2025-06-10T15:00Z
    When I apply "draw" from "./transforms.ts" to "t"
    Then it matches the table "first"
    When I apply "draw" from "./transforms.ts" to "first"
    Then it matches the table "first" ignoring "call"
    And the verdicts are:
      | sentence                     | status |
      | it matches the table "first" | failed |

  Scenario: SQL sees every table, with its types
    When I run the SQL:
      """
      WITH t AS (SELECT * FROM t WHERE zip <> ';')
      SELECT sum(id) AS id, max(day) + 1 AS day, sum(exact) AS exact FROM t; -- the end
      """
    Then "id" is 9007199254740995
    And "day" is 2024-03-01
    And "exact" is 2.12345678901234567891

  Scenario: The last digits of a float that SQL computed flip no verdict
    Given the table "wanted":
      | x   |
      | 0.3 |
    When I run the SQL:
      """
      SELECT 0.1::DOUBLE + 0.2 AS x
      """
    Then the verdicts are:
      | sentence                               | status |
      | "x" is 0.3                             | passed |
      | "x" is 0.3 within 0                    | failed |
      | "x" is 0.300000001                     | failed |
      | it matches the table "wanted"          | passed |
      | it matches the table "wanted" within 0 | failed |

  Scenario Outline: A command gets and gives a table as <format>
    When I run the command "node -e 'fs.copyFileSync(...process.argv.slice(1))' {t.<format>} {result.<format>}"
    Then it matches the table "t" in order

    Examples:
      | format  |
      | csv     |
      | tsv     |
      | json    |
      | jsonl   |
      | parquet |

  Scenario: A command may print its table, and gets the seed
    Given the seed is 7
    When I run the command "node -p '`seed,word\n${process.env.ROWPROOF_SEED},` + process.argv[1]' '$HOME;*'"
    Then "seed" is 7
    And "word" is "$HOME;*"

  Scenario: A failure can be expected of SQL
    When I run the SQL:
      """
      SELECT error('no rates for March')
      """
    Then it fails with "no rates"

  Scenario: A failure can be expected of a command
    When I run the command "node -e 'console.error(`no rates`); process.exit(3)'"
    Then it fails with "no rates"
    And it fails with "exit code 3"

  Scenario: Text that a function makes of a number stays text
    Given the table "prices":
      | v   |
      | 1.5 |
    When I apply "asText" from "./transforms.ts"
    Then "v" holds text

  Scenario: A column may first appear in a later chunk
    Given the table "keys":
      | k |
      | a |
      | c |
    When I apply "widen" from "./transforms.ts" in chunks of 1
    Then it has exactly the rows in order:
      | k | late    |
      | a |         |
      | c | a,"b"\n |

  Scenario: A struct passes through a function
    When I run the SQL:
      """
      SELECT 1 AS id, { b: 1, a: [2] } AS s
      """
    And I call it "structs"
    And I apply "copy" from "./transforms.ts"
    Then it matches the table "structs"

  Scenario: In SQL a column of no values goes with any type, products have room, and the clock is the scenario's
    Given the time is 2025-06-10T15:00Z
    And the table "pay":
      | amount    | fx       | share    | bonus |
      | 125000.50 | 1.084523 | 0.333333 |       |
    Then the verdicts are:
      | sentence                               | status | says          |
      | every row satisfies "bonus > 0"        | warned |               |
      | every row satisfies "count(*) > 0"     | error  | Use a measure |
      | every row satisfies "unnest([1]) > 0"  | error  | UNNEST        |
    When I run the SQL:
      """
      SELECT amount * fx * share + coalesce(bonus, 0) AS total, current_date AS day, 'now()' AS word FROM pay
      """
    Then the row where "day" is 2025-06-10 has "total" of 45188.59 within 0.01 and "word" of "now()"

  Scenario: A float that SQL only passes through stays exact
    Given the table "floats":
      | v             |
      | 5.000000001e9 |
    When I run the SQL:
      """
      SELECT * FROM floats
      """
    Then "v" is not 5000000004
