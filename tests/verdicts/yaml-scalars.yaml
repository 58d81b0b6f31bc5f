# Numbers and Booleans as YAML 1.2 spells them.
spec: 1
parameters: {a: .inf, b: True, c: 0x10}
