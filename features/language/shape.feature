Feature: Shape and business cases

  Background:
    Given the table "staff":
      | id  | team | pay   | note |
      | ann | a    | 10.50 | x    |
      | bob | a    | 20    |      |
      | cyd | b    | 20    | ""   |

  Scenario: Rows and columns are counted
    Then the verdicts are:
      | sentence                                                     | status | says                  |
      | it has 3 rows                                                | passed |                       |
      | it has 1 row                                                 | failed | it has 3 rows         |
      | it has at most 10,000 rows                                   | passed |                       |
      | it has between 4 and 5 rows                                  | failed |                       |
      | it has 1 row where "team" is "b"                             | passed |                       |
      | it has as many rows as "staff"                               | passed |                       |
      | it has as many rows as "staf"                                | error  | Did you mean "staff"? |
      | it has 4 columns                                             | passed |                       |
      | it has the columns " PAY" and "id"                           | passed |                       |
      | it has the column "pai"                                      | failed | (it has "pay")        |
      | it has exactly the columns "id", "team", "pay"               | failed | it also has "note"    |
      | it has exactly the columns "id", "pay", "team", "note"       | passed |                       |
      | it has exactly the columns "id", "pay", "team", "note" in order | failed | their order is     |

  Scenario: One row has values
    Then the verdicts are:
      | sentence                                                            | status | says                           |
      | the row where "id" is "ann" has "pay" of 10.5 and "team" of "a"     | passed |                                |
      | the row where "id" is "ann" has "pay" of 10.49 within 0.01          | passed |                                |
      | the row where "id" is "ann" has "pay" of 10                         | failed | "pay" is 10.5, and should be 10 |
      | the row where "team" is "a" and "pay" is 20 has "note" of missing   | passed |                                |
      | the row where "id" is "cyd" has "note" of missing                   | failed | "note" is ""                   |
      | the row where "id" is "bob" has "note" of "x"                       | failed | is missing                     |
      | the row where "team" is "a" has "pay" of 20                         | failed | 2 rows match                   |
      | the row where "id" is "dan" has "pay" of 20                         | failed | no row matches                 |

  Scenario: Listed rows are compared on the listed columns
    Then it has the rows:
      | pay | team |
      | 20  | b    |
    And it has exactly the rows:
      | pay   |
      | 20.00 |
      | 10.5  |
      | 20    |
    And it has exactly the rows in order within 1%:
      | id  | pay  | note |
      | ann | 10.6 | x    |
      | bob | 20   |      |
      | cyd | 20   | ""   |

  Scenario: Under a tolerance, one expected row does not rob another of its match
    Given the table "t":
      | x   |
      | 1.0 |
      | 1.2 |
    Then it has exactly the rows within 0.1:
      | x   |
      | 1.1 |
      | 0.9 |
