graph [
  directed 0
  node [
    id 0
    label "ann"
  ]
  node [
    id 1
    label "bo"
  ]
  node [
    id 2
    label "cy"
  ]
  node [
    id 3
    label "di"
  ]
  node [
    id 4
    label "ed"
  ]
  edge [
    source 1
    target 2
    time "2024-03-01 08:30:00"
    weight 1.0
  ]
  edge [
    source 1
    target 3
    time "2024-03-02 10:00:00"
    weight 3.0
  ]
  edge [
    source 2
    target 3
    time "2024-03-03 07:15:00"
    weight 1.0
  ]
  edge [
    source 0
    target 2
    time "2024-03-04 16:00:00"
    weight 1.0
  ]
  edge [
    source 3
    target 4
    time "2024-03-05 09:00:00"
    weight 2.0
  ]
]
