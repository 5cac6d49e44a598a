Feature: Pay
  To see every sentence that a step can use, run: npx rowproof steps

  Scenario: Hours above 160 are paid at one and a half
    Given the table "staff":
      | id  | hours | rate |
      | ann | 170   | 20   |
      | bob | 100   | 20   |
    When I apply "pay" from "src/pay.ts"
    Then the row where "id" is "ann" has "salary" of 3500
    And the row where "id" is "bob" has "salary" of 2000

  Scenario: The staff file is sound, and everyone in it is paid
    Given the table "staff" from "fixtures/staff.csv"
    Then the key is "id"
    And "hours" is between 0 and 250
    When I apply "pay" from "src/pay.ts"
    Then it has as many rows as "staff"
    And "salary" is above 0
