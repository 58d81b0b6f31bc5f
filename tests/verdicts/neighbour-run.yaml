# A wrong print, beside a run that has a wider bound. The true value is 1 / (1 + 1e-7).
spec: 1
models:
  m:
    variables: {u1: 0..1, u2: 0..1, u3: 0..1, u4: 0..1, u5: 0..1, u6: 0..1, u7: 0..1, u8: 0..1, u9: 0..1, u10: 0..1, u11: 0..1, u12: 0..1, u13: 0..1, u14: 0..1}
    transitions:
      - {when: n >= 1, rate: 'if(u1 == 0, 1e-7, 1)', set: {u1: 1 - u1}}
      - {when: n >= 2, rate: 'if(u2 == 0, 1e-7, 1)', set: {u2: 1 - u2}}
      - {when: n >= 3, rate: 'if(u3 == 0, 1e-7, 1)', set: {u3: 1 - u3}}
      - {when: n >= 4, rate: 'if(u4 == 0, 1e-7, 1)', set: {u4: 1 - u4}}
      - {when: n >= 5, rate: 'if(u5 == 0, 1e-7, 1)', set: {u5: 1 - u5}}
      - {when: n >= 6, rate: 'if(u6 == 0, 1e-7, 1)', set: {u6: 1 - u6}}
      - {when: n >= 7, rate: 'if(u7 == 0, 1e-7, 1)', set: {u7: 1 - u7}}
      - {when: n >= 8, rate: 'if(u8 == 0, 1e-7, 1)', set: {u8: 1 - u8}}
      - {when: n >= 9, rate: 'if(u9 == 0, 1e-7, 1)', set: {u9: 1 - u9}}
      - {when: n >= 10, rate: 'if(u10 == 0, 1e-7, 1)', set: {u10: 1 - u10}}
      - {when: n >= 11, rate: 'if(u11 == 0, 1e-7, 1)', set: {u11: 1 - u11}}
      - {when: n >= 12, rate: 'if(u12 == 0, 1e-7, 1)', set: {u12: 1 - u12}}
      - {when: n >= 13, rate: 'if(u13 == 0, 1e-7, 1)', set: {u13: 1 - u13}}
      - {when: n >= 14, rate: 'if(u14 == 0, 1e-7, 1)', set: {u14: 1 - u14}}
experiments:
  e:
    sweep: {n: [1, 14]}
    measures: {A: m.steady(u1 == 0)}
    published:
      - where: Table 1
        values: |
          n  A
          1  0.9999991
