Feature: NBA, as a stream
  The streaming variant adds rolling features, reports outliers and drift, and learns the salary in
  two ways: by least squares over all training rows, and by gradient descent a chunk at a time.
  The expected scores and drifts come from NumPy and SciPy.

  Rule: On the generated players

    Scenario: The features and the scores stay the same
      When I run the pipeline "fixtures/nba/streaming.ts"
      Then it has exactly the rows within 0.0001%:
        | batch_rmse | batch_r2   | stream_rmse | stream_r2  |
        | 5251320.13 | 0.03203887 | 2017369.70  | 0.85714616 |
      When I look at "filled"
      Then it matches the golden "nba/streaming" within 1e-9 in order

    @nightly
    Scenario: Stream mode gives the same
      When I run the pipeline "fixtures/nba/streaming.ts" in stream mode with:
        | chunk-size | 32 |
      Then "stream_r2" is 0.85714616 within 1e-8
      When I look at "filled"
      Then it matches the golden "nba/streaming" within 1e-9 in order

    @nightly
    Scenario: No feature is derived from the salary
      When I run the pipeline "fixtures/nba/streaming.ts"
      And I look at "encoded"
      And I call it "before"
      Given the table "file" from "fixtures/nba/players.csv"
      When I run the SQL:
        """
        SELECT * REPLACE ('$' || hash(full_name) % 1000000 AS salary) FROM it
        """
      And I call it "players"
      And I run the pipeline "fixtures/nba/streaming.ts"
      And I look at "encoded"
      Then "salary" is below 1,000,000
      And it matches the table "before" ignoring "salary" in order

  @real-data
  Rule: On the NBA 2K20 players

    Background:
      Given the table "players" from "${ROWPROOF_REAL_DATA}/nba/nba2k-full.csv"
      When I run the pipeline "fixtures/nba/streaming.ts"

    Scenario: 39 rows have an outlier
      When I look at "outliers"
      Then it has 23 rows where "rating_outlier" is true
      And it has 3 rows where "weight_outlier" is true
      And it has 31 rows where "salary_outlier" is true
      When I run the SQL:
        """
        SELECT * FROM it WHERE rating_outlier OR height_outlier OR weight_outlier OR salary_outlier
        """
      Then it has 39 rows

    Scenario: The file is sorted by rating, so its parts have drifted
      When I look at "numbered"
      Then the drift of "rating" from "first_half" is 0.87706517 within 1e-8 where "half" is 2
      And the drift of "salary" from "first_half" is 0.57166874 within 1e-8 where "half" is 2
      And the drift of "rating" from "first_version" is 0.97435897 within 1e-8 where "version" is "NBA2k21"
      And the drift of "salary" from "first_version" is 0.85804196 within 1e-8 where "version" is "NBA2k21"

    # The last ten rows jump back to the best players, which throws the rolling features far from
    # all that least squares has seen.
    Scenario: Least squares does worse than the mean, and gradient descent better
      Then it has exactly the rows within 0.0001%:
        | batch_rmse  | batch_r2    | stream_rmse | stream_r2  |
        | 14699215.07 | -0.56961163 | 4642752.19  | 0.84341328 |
