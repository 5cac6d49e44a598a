Feature: Measures
  The expected figures are worked out from their definitions.

  Background:
    Given the table "before":
      | x | group |
      | 1 | a     |
      | 2 | b     |
      | 3 | b     |
      | 4 | b     |
    And the table "t":
      | x  | guess | group | price |
      | 1  | 2     | a     | 0.1   |
      | 2  | 2     | a     | 0.2   |
      | 3  | 3     | b     |       |
      | 10 | 7     | b     |       |

  Scenario: Of one column
    Then the sum of "x" is 16
    And the sum of "price" is 0.3 within 0
    And the mean of "x" is 4
    And the median of "x" is 2.5
    And the minimum of "group" is "a"
    # The square root of 50 / 3.
    And the standard deviation of "x" is 4.0824829046
    # Rank 2.85 of 0 to 3.
    And the 95th percentile of "x" is 8.95
    And the distinct count of "guess" is 3
    And the missing share of "price" is 0.5
    And the most common value of "guess" is 2
    And the mean of "x" is 6.5 where "group" is "b"

  Scenario: Of two columns
    Then the MAE of "guess" against "x" is 1
    # The square root of 10 / 4.
    And the RMSE of "guess" against "x" is 1.58113883
    And the R2 of "guess" against "x" is 0.8
    And the accuracy of "guess" against "x" is 0.5
    # 29 over the square root of 50 × 17.
    And the correlation of "guess" and "x" is 0.994692 within 0.000001

  Scenario: Against another table
    Then the drift of "x" from "before" is 0.25
    And the drift of "group" from "before" is 0.25
    And the drift of "x" from "t" is 0

  Scenario: Groups, ties and outliers
    Then the verdicts are:
      | sentence                                                  | status | failing | passing | says       |
      | the mean of "x" is below 5 per "group"                    | failed | 1       | 1       |            |
      | the sum of "price" is above 0 per "group"                 | failed | 1       | 1       |            |
      | the most common value of "guess" is below 5 per "group"   | failed | 1       | 1       |            |
      | the most common value of "group" is "a"                   | failed |         |         | tie        |
      | the most common value of "group" is one of "a", "b"       | passed |         |         |            |
      | the standard deviation of "x" is 4.0824829046 within 0    | failed |         |         |            |
      | "x" has no outliers                                       | failed | 1       | 3       | -2.75 to 9.25 |
      | "x" has no outliers beyond 1.5 standard deviations        | passed |         |         |            |
      | "x" has no outliers beyond 1.4 standard deviations        | failed | 1       | 3       |            |
