graph [
  directed 0
  node [
    id 0
    label "Ann Lee"
  ]
  node [
    id 1
    label "=1+1"
  ]
  node [
    id 2
    label "#7"
  ]
  node [
    id 3
    label "007"
  ]
  node [
    id 4
    label "Zo&#235;, Z"
  ]
  node [
    id 5
    label "7"
  ]
  edge [
    source 0
    target 1
    weight 3.0
    kind "home"
    added 0
  ]
  edge [
    source 0
    target 3
    weight 1.0
    added 0
  ]
  edge [
    source 1
    target 2
    weight 1.0
    kind "work"
    added 0
  ]
  edge [
    source 1
    target 3
    weight 1.0
    added 1
  ]
  edge [
    source 1
    target 5
    weight 1.0
    added 1
  ]
  edge [
    source 2
    target 3
    weight 2.0
    kind "work"
    added 0
  ]
  edge [
    source 3
    target 4
    weight 5.0
    kind "home"
    added 0
  ]
  edge [
    source 3
    target 5
    weight 2.0
    kind "school"
    added 0
  ]
  edge [
    source 4
    target 5
    weight 4.0
    kind "school"
    added 0
  ]
]
