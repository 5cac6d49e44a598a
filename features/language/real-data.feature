@real-data
Feature: Checks on public data

  Scenario: NBA players
    Given the table "t" from "${ROWPROOF_REAL_DATA}/nba/nba2k-full.csv"
    Then it has 439 rows
    And the key is "full_name", "version"
    And "team" is never missing in at least 90% of rows
    And "salary" matches "^\$\d+$"
    And "b_day" holds dates like "%m/%d/%y"
    And the standard deviation of "rating" is 6.25174984 within 1e-7
    And the verdicts are:
      | sentence                            | status | failing |
      | "full_name" is unique               | failed | 20      |
      | "team" is never missing             | failed | 23      |
      | "college" is never missing, or warn | warned | 69      |
      | "rating" has no outliers            | failed | 23      |

  Scenario: Palmer penguins
    Given the table "t" from "${ROWPROOF_REAL_DATA}/penguins/penguins.csv"
    Then the mean of "body_mass_g" is 5076 within 0.5 where "species" is "Gentoo"
    And the verdicts are:
      | sentence                                              | status | failing | passing |
      | "body_mass_g" is never missing                        | failed | 2       |         |
      | the mean of "body_mass_g" is below 4000 per "species" | failed | 1       | 2       |

  Scenario: AI4I machines
    Given the table "t" from "${ROWPROOF_REAL_DATA}/ai4i/ai4i2020.csv"
    Then "UDI" increases
    And the sum of "HDF" is 115
    And "Process temperature [K]" is above the column "Air temperature [K]"
    And the verdicts are:
      | sentence                                                                           | status | failing |
      | every row satisfies "TWF + HDF + PWF + OSF + RNF > 0" where "Machine failure" is 1 | failed | 9       |

  Scenario: Numenta's sensor series
    Given the table "machine" from "${ROWPROOF_REAL_DATA}/nab/machine_temperature_system_failure.csv"
    Then the verdicts are:
      | sentence                    | status | failing | rows  |
      | "timestamp" never decreases | failed | 1       | 10150 |
      | "timestamp" is unique       | failed | 24      |       |
    Given the table "ambient" from "${ROWPROOF_REAL_DATA}/nab/ambient_temperature_system_failure.csv"
    Then the verdicts are:
      | sentence                            | status | failing |
      | "timestamp" has no gaps over 1 hour | failed | 10      |

  Scenario: Jaffle Shop customers
    Given the table "orders" from "${ROWPROOF_REAL_DATA}/jaffle_shop/raw_orders.csv"
    And the table "customers" from "${ROWPROOF_REAL_DATA}/jaffle_shop/raw_customers.csv"
    Then the verdicts are:
      | sentence                               | status | failing |
      | "id" is found in "user_id" of "orders" | failed | 38      |
