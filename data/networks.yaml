# The real networks that config.yaml can name. Each is read as a simple undirected graph in one
# id space, and only its largest component is kept.
#
# `urls` are the publishers' archives, and are tried first. Their editions differ in their headers,
# so they have no checksum. `copies` are files in public repositories, each pinned by its commit and
# given with its SHA-256. Whatever its source, a file must have the network's `statistics`.
# `bundled` names a network that ships with NetworkX.

ca-CSphd:
  urls: [https://nrvis.com/download/data/ca/ca-CSphd.zip]
  copies:
    https://raw.githubusercontent.com/fbetteo/dm-Analisis-de-Grafos/14c6bbaf73440babc5c2c13693fc3d3952cd0ed5/data/ca-CSphd.mtx:
      94779ac08ad9dcab06961aade6edaf8e9ce7a0e778f0946f1da445b86bb1fe84
  statistics: {nodes: 1025, edges: 1043, max_degree: 46, second_moment: 12.166}
1138-bus:
  urls:
    - https://nrvis.com/download/data/power/power-1138-bus.zip
    - https://sparse.tamu.edu/MM/HB/1138_bus.tar.gz
  copies:
    https://raw.githubusercontent.com/HirokiHamaguchi/Initial_Placement_for_Fruchterman-Reingold_Force_Model_with_Coordinate_Newton_Direction/7f11913a40504f1bd20598f361b1dd9f3946360b/data/1138_bus.mtx:
      91af071985d646ea6f0b478db765444a232a7dd79cab55b1c264b292137207ae
    https://raw.githubusercontent.com/azimi93/CPSS-network-recovery/434a2d476a9ba2fee9b06415b6659136db2589f4/power-1138-bus.mtx:
      91af071985d646ea6f0b478db765444a232a7dd79cab55b1c264b292137207ae
  statistics: {nodes: 1138, edges: 1458, max_degree: 17, second_moment: 9.814}
air-traffic-control:
  urls:
    - http://konect.cc/files/download.tsv.maayan-faa.tar.bz2
    - https://nrvis.com/download/data/misc/maayan-faa.zip
  copies:
    https://raw.githubusercontent.com/cly1022/socialmedia-CNT/cb6a55811ec2ac28c8e5704695adbe8455dfb66e/maayan-faa.edges:
      6325f29c99be523b53e29c131770f01f90bd4b28788816adc4af67aa7a4e5bc6
    https://raw.githubusercontent.com/LizEster/IMT2230-PROYECTO-2/30dd44fa9b32faefc261c0d48b36dbf51ed586d5/out.maayan-faa:
      b9dc2a70b5e1b19557332f32cbb01c2a9968c13b3afccb5047a57dd9fe9ec560
  statistics: {nodes: 1226, edges: 2408, max_degree: 34, second_moment: 28.899}
web-EPA:
  urls: [https://nrvis.com/download/data/web/web-EPA.zip]
  copies:
    https://raw.githubusercontent.com/HazyResearch/hyperbolics/59f79b1225775e3deb5b1f7c4238bf539648a329/data/web-EPA.edges:
      b8a832c89649603653b61ba6facd9f1496b3edd7f868a95ea4669b50f69ea2f7
    https://raw.githubusercontent.com/thisis05/distance-extended-graphlet/1b9f0525d83c48d1046d8717deaf0fa29590135a/datasets/web-EPA.edges:
      d10afe6b008983d6e98135a3caa051406115fb7f2ea4dee964e7df2477176450
  statistics: {nodes: 4253, edges: 8897, max_degree: 175, second_moment: 118.451}
tech-routers-rf:
  urls: [https://nrvis.com/download/data/tech/tech-routers-rf.zip]
  copies:
    https://raw.githubusercontent.com/kevinrosalesdev/CN-PJ/f6f0240b75d47d29962ffd06e777d884803c604e/out/networks/tech-routers-rf.mtx:
      a97117a650345a870926c00bfc954e5b29e9744dc3556d2136a7f3f61667959d
    https://raw.githubusercontent.com/azimi93/CPSS-network-recovery/434a2d476a9ba2fee9b06415b6659136db2589f4/tech-routers-rf.mtx:
      a97117a650345a870926c00bfc954e5b29e9744dc3556d2136a7f3f61667959d
  statistics: {nodes: 2113, edges: 6632, max_degree: 109, second_moment: 135.704}
physicians:
  urls:
    - http://konect.cc/files/download.tsv.moreno_innovation.tar.bz2
    - https://nrvis.com/download/data/soc/soc-physicians.zip
  copies:
    https://raw.githubusercontent.com/ericmjl/Network-Analysis-Made-Simple/1499781d6f6cb3e696241f04fc40282956cb669e/data/moreno_innovation/out.moreno_innovation_innovation:
      19653eb8e7f8d5236a73924239ae2fa03881700641d0c8e1187d4975e01e5586
    https://raw.githubusercontent.com/sunny2309/datasets/8faf56ddf9cd276cce233fe68de79e90cb7423fa/moreno_innovation/out.moreno_innovation_innovation:
      19653eb8e7f8d5236a73924239ae2fa03881700641d0c8e1187d4975e01e5586
  statistics: {nodes: 117, edges: 465, max_degree: 26, second_moment: 79.162}
inf-USAir97:
  urls: [https://nrvis.com/download/data/inf/inf-USAir97.zip]
  copies:
    https://raw.githubusercontent.com/MauroOrlic/upz_projekt/2de8eead392a782388db98dc6bdde657b209323f/raw_data/inf-USAir97.mtx:
      0125f5b9f6a236a3172056c534a41316b1d44946f528c5a93e5b10b20340f28a
    https://raw.githubusercontent.com/arruw/fri-1920-ina-seminar/a7663e01ab38b01534bb91223e2aa0b5369c7424/.tmp/inf-USAir97.mtx:
      0125f5b9f6a236a3172056c534a41316b1d44946f528c5a93e5b10b20340f28a
  statistics: {nodes: 332, edges: 2126, max_degree: 139, second_moment: 568.163}
econ-wm1:
  urls: [https://nrvis.com/download/data/econ/econ-wm1.zip]
  copies:
    https://raw.githubusercontent.com/arruw/fri-1920-ina-seminar/a7663e01ab38b01534bb91223e2aa0b5369c7424/.tmp/econ-wm1.mtx:
      59b16afb3a824aa9d5f7de4389d2441a8e1e5899735deb943a58c8aaf5528e02
  statistics: {nodes: 258, edges: 2389, max_degree: 106, second_moment: 917.434}
jazz:
  urls:
    - http://konect.cc/files/download.tsv.arenas-jazz.tar.bz2
    - https://nrvis.com/download/data/misc/arenas-jazz.zip
  copies:
    https://raw.githubusercontent.com/pnzrdlr17/DFS_Semi_Streaming/2f0d39026aed699239235aebd47614aaebb3946d/input/AJazz/download.tsv.arenas-jazz.tar.bz2:
      e56576ae934bc8b21a8191041b1ccc5346b75641cf57225dc8f0c78b4df2b6d2
    https://raw.githubusercontent.com/arruw/fri-1920-ina-seminar/a7663e01ab38b01534bb91223e2aa0b5369c7424/.tmp/arenas-jazz.edges:
      7c1434081e89d1fec0576139972293c43095706b939d2bc53491f83cac9faa3d
  statistics: {nodes: 198, edges: 2742, max_degree: 100, second_moment: 1070.242}

karate-club: {bundled: karate_club_graph}
les-miserables: {bundled: les_miserables_graph}
florentine-families: {bundled: florentine_families_graph}
southern-women: {bundled: davis_southern_women_graph}
