Feature: Payroll
  An inherited script is brought under test. Its output is kept as a golden, its rules are written
  down as cases, and a pure function takes its place.

  Rule: The function pays what the script paid

    Background:
      Given the table "staff" from "fixtures/payroll/staff.csv"

    Scenario: The staff file is sound
      Then it meets the contract "fixtures/payroll/staff.feature"

    # These steps and the golden come from:
    #   rowproof pin payroll --table staff=fixtures/payroll/staff.csv -- node fixtures/payroll/legacy.cjs {staff.csv} {result.csv}
    Scenario: The script's output is pinned
      When I run the command "node fixtures/payroll/legacy.cjs {staff.csv} {result.csv}"
      Then it matches the golden "payroll" by "id" ignoring "printed_at"

    # The two round a half cent differently.
    Scenario: The function matches the same golden
      When I apply "pay" from "fixtures/payroll/pay.ts"
      Then "id" is unique
      And "salary" is between 0 and 20000
      And it matches the golden "payroll" by "id" within 0.01

  Rule: Pay depends on the kind of contract

    Scenario Outline: <case>
      Given the table "staff":
        | id  | kind   | hours   | rate | rating   |
        | ann | <kind> | <hours> | 20   | <rating> |
      When I apply "pay" from "fixtures/payroll/pay.ts"
      Then ann is paid <salary> with a bonus of <bonus>

      Examples:
        | case                                  | kind      | hours | rating | salary | bonus |
        | Full-time hours up to 160 are plain   | full-time | 160   | 3      | 3200   | 0     |
        | Full-time overtime is at 150%         | full-time | 170   | 3      | 3500   | 0     |
        | Part-time overtime starts at 80 hours | part-time | 90    | 3      | 1900   | 0     |
        | Contract staff have no overtime       | contract  | 200   |        | 4000   | 0     |
        | A rating of 4 earns 5%                | full-time | 100   | 4      | 2000   | 100   |
        | A rating of 5 earns 10%, overtime too | full-time | 170   | 5      | 3500   | 350   |

    Scenario: An unknown kind of contract is refused
      Given the table "staff":
        | id  | kind   | hours | rate | rating |
        | ann | intern | 10    | 20   |        |
      When I apply "pay" from "fixtures/payroll/pay.ts"
      Then it fails with "no pay rule for intern"
