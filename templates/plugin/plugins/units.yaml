sources:
  temperatures:
    use: ramp
    options: { to: 100, step: 50 }
stages:
  - name: converted
    use: fahrenheit
    options: { column: celsius }
