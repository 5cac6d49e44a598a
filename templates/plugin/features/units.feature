Feature: The units plug-in

  Scenario: Water freezes at 32 and boils at 212
    When I run the pipeline "plugins/units.yaml"
    Then it has exactly the rows:
      | celsius | fahrenheit |
      | 0       | 32         |
      | 50      | 122        |
      | 100     | 212        |
