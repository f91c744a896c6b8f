graph [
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
    label "Zo&#235;, &#34;Z&#34;"
  ]
  node [
    id 5
    label "7"
  ]
  node [
    id 6
    label "99"
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 1
    target 3
  ]
  edge [
    source 1
    target 4
  ]
  edge [
    source 2
    target 3
  ]
  edge [
    source 3
    target 4
  ]
  edge [
    source 4
    target 5
  ]
]
