Feature: NBA
  Players are cleaned, given features, selected and encoded for a salary model. The four steps are
  written twice, as a pipeline and on danfo frames, and the two must agree.

  Rule: The pipeline prepares the players

    Scenario: Two players, worked out by hand
      Given the table "players":
        | full_name | team | b_day    | height     | weight               | salary | country | draft_year | draft_round | version |
        | Player 1  |      | 02/29/00 | 6-7 / 2.00 | 220 lbs. / 100.0 kg. | $950   | Serbia  | 2019       | Undrafted   | NBA2k21 |
        | Player 2  | A    | 12/31/80 | 6-7 / 2.00 | 176 lbs. / 80.0 kg.  | $700   | USA     | 2002       | 1           | NBA2k20 |
      When I run the pipeline "fixtures/nba/pipeline.ts"
      And I look at "cleaned"
      Then it has exactly the rows:
        | team    | b_day      | height | weight | salary | country | draft_round |
        | No Team | 2000-02-29 | 2      | 100    | 950    | Not-USA | "0"         |
        | A       | 1980-12-31 | 2      | 80     | 700    | USA     | "1"         |
      When I look at "features"
      Then it has exactly the rows:
        | age | experience | bmi |
        | 21  | 2          | 25  |
        | 40  | 18         | 20  |

    Scenario: A player with no salary is quarantined
      Given the table "all" from "fixtures/nba/players.csv"
      When I run the SQL:
        """
        SELECT * REPLACE (if(full_name = 'Player 12', NULL, salary) AS salary) FROM it
        """
      And I call it "players"
      And I run the pipeline "fixtures/nba/pipeline.ts"
      Then it has 199 rows
      When I look at "quarantine"
      Then it has 1 row

    Scenario: Its output stays the same
      When I run the pipeline "fixtures/nba/pipeline.ts"
      Then the mean of "rating" is 0 within 1e-9
      And it matches the golden "nba/encoded" within 1e-9 in order
      When I look at "features"
      Then it matches the golden "nba/features" within 1e-9 in order

  @nightly
  Rule: The frames agree with the pipeline

    Scenario Outline: At each step, on the <data> players
      Given the table "players" from "<file>"
      When I run the pipeline "fixtures/nba/pipeline.ts"
      And I apply "clean" from "fixtures/nba/frames.ts" to "players"
      Then it matches the table "cleaned" by "full_name", "version"
      When I apply "addFeatures" from "fixtures/nba/frames.ts"
      Then it matches the table "features" within 1e-9 in order
      When I apply "select" from "fixtures/nba/frames.ts"
      Then it matches the table "selected" within 1e-9 in order
      When I apply "encode" from "fixtures/nba/frames.ts"
      Then it matches the table "encoded" within 1e-9 in order

      Examples:
        | data      | file                     |
        | generated | fixtures/nba/players.csv |

      @real-data
      Examples:
        | data | file                                     |
        | real | ${ROWPROOF_REAL_DATA}/nba/nba2k-full.csv |

  @real-data
  Rule: The pipeline gives the known figures for the NBA 2K20 players

    Background:
      Given the table "players" from "${ROWPROOF_REAL_DATA}/nba/nba2k-full.csv"
      When I run the pipeline "fixtures/nba/pipeline.ts"

    Scenario: Cleaned
      When I look at "cleaned"
      Then it has 439 rows
      And it has 15 columns
      And "b_day" is between 1980-01-01 and 2000-12-31
      And the sum of "salary" is 4,026,745,528
      And it has 330 rows where "country" is "USA"
      And the verdicts are:
        | sentence                                                | status | failing |
        | "salary" has no outliers beyond 2.5 standard deviations | failed | 15      |

    Scenario: Nine columns, of which only age is dropped
      When I look at "selected"
      Then it has exactly the columns "rating", "team", "position", "salary", "country", "draft_round", "experience", "bmi"
      When I run the SQL:
        """
        SELECT * FROM features LIMIT 5
        """
      Then it has 9 columns
      And it has exactly the rows in order within 5e-7:
        | age | experience | bmi       |
        | 36  | 17         | 26.722594 |
        | 29  | 9          | 25.271652 |
        | 26  | 7          | 24.662519 |
        | 32  | 13         | 24.107803 |
        | 31  | 11         | 25.978759 |

    Scenario: Encoded
      Then it has 439 rows
      And it has 46 columns
      When I run the SQL:
        """
        SELECT * FROM encoded LIMIT 1
        """
      Then it has exactly the rows within 5e-9:
        | rating     | experience | bmi        |
        | 3.23521947 | 2.75988669 | 1.32014545 |
