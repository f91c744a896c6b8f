# The real networks that config.yaml can name. Each is read as a simple undirected graph in one
# id space, and only its largest component is kept.
#
# `urls` are tried in order. Editions of one archive differ in their headers, so a download is
# checked by its `statistics` rather than by a hash. `bundled` names a function of NetworkX.

ca-CSphd:
  urls: [https://nrvis.com/download/data/ca/ca-CSphd.zip]
  statistics: {nodes: 1025, edges: 1043, max_degree: 46, second_moment: 12.166}
1138-bus:
  urls:
    - https://nrvis.com/download/data/power/power-1138-bus.zip
    - https://sparse.tamu.edu/MM/HB/1138_bus.tar.gz
  statistics: {nodes: 1138, edges: 1458, max_degree: 17, second_moment: 9.814}
air-traffic-control:
  urls:
    - http://konect.cc/files/download.tsv.maayan-faa.tar.bz2
    - https://nrvis.com/download/data/misc/maayan-faa.zip
  statistics: {nodes: 1226, edges: 2408, max_degree: 34, second_moment: 28.899}
web-EPA:
  urls: [https://nrvis.com/download/data/web/web-EPA.zip]
  statistics: {nodes: 4253, edges: 8897, max_degree: 175, second_moment: 118.451}
tech-routers-rf:
  urls: [https://nrvis.com/download/data/tech/tech-routers-rf.zip]
  statistics: {nodes: 2113, edges: 6632, max_degree: 109, second_moment: 135.704}
physicians:
  urls:
    - http://konect.cc/files/download.tsv.moreno_innovation.tar.bz2
    - https://nrvis.com/download/data/soc/soc-physicians.zip
  statistics: {nodes: 117, edges: 465, max_degree: 26, second_moment: 79.162}
inf-USAir97:
  urls: [https://nrvis.com/download/data/inf/inf-USAir97.zip]
  statistics: {nodes: 332, edges: 2126, max_degree: 139, second_moment: 568.163}
econ-wm1:
  urls: [https://nrvis.com/download/data/econ/econ-wm1.zip]
  statistics: {nodes: 258, edges: 2389, max_degree: 106, second_moment: 917.434}
jazz:
  urls:
    - http://konect.cc/files/download.tsv.arenas-jazz.tar.bz2
    - https://nrvis.com/download/data/misc/arenas-jazz.zip
  statistics: {nodes: 198, edges: 2742, max_degree: 100, second_moment: 1070.242}

karate-club: {bundled: karate_club_graph}
les-miserables: {bundled: les_miserables_graph}
florentine-families: {bundled: florentine_families_graph}
southern-women: {bundled: davis_southern_women_graph}
