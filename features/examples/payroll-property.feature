Feature: Payroll, for any staff
  The cases in payroll.feature are the ones that somebody thought of. These hold for every staff
  file that meets the contract.

  Scenario: Everybody is paid once, and the bonus is a part of the salary
    Given any table "staff" that meets the contract "fixtures/payroll/staff.feature", tried 30 times
    When I apply "pay" from "fixtures/payroll/pay.ts"
    Then it has as many rows as "staff"
    And the key is "id"
    And "id" is found in "id" of "staff"
    And "salary" is never missing
    And "salary" is at least 0
    And "bonus" is between 0 and the column "salary"
