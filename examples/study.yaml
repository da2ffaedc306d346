# yaml-language-server: $schema=../config.schema.json
strategies: [split, ./hypot.ts, fastest]
baseline: split
sizes: [200, 400]
budget: 1

scenes:
  seahorse valley:
    center: -0.745+0.113i
    extent: 0.02
    iterations: 500
