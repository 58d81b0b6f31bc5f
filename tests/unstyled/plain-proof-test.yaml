# A first spec as a new user writes it, with no styling.
spec: 1
title: 2oo3 with undetected failures
parameters: {lambda_DD: 1e-5, lambda_DU: 1e-6, mu: 0.125, tau: 8760}
models:
  sis:
    variables: {dd: 0..3, du: 0..3}
    transitions:
      - {when: dd + du < 3, rate: (3 - dd - du) * lambda_DD, set: {dd: dd + 1}}
      - {when: dd + du < 3, rate: (3 - dd - du) * lambda_DU, set: {du: du + 1}}
      - {when: dd > 0, rate: mu, set: {dd: dd - 1}}
      - {when: true, after: deterministic(value = tau), set: {du: 0}}
    labels: {down: dd + du >= 2}
experiments:
  pfd:
    sweep: {tau: [2190, 4380, 8760, 17520], lambda_DU: [1e-7, 1e-6]}
    measures: {PFD_avg: sis.steady(down)}
tables:
  Table 1: {across: lambda_DU}
figures:
  Figure 2: {x: tau, log: y}
