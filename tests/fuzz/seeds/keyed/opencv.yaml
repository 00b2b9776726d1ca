%YAML:1.0
---
id: 7
T: !!opencv-matrix
  rows: 2
  cols: 2
  data: [1., 0,
    0, 1]
---
b: &x |
  text
c: *x
