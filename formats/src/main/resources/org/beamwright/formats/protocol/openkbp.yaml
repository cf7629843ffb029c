# The criteria of OpenKBP-Opt for the OpenKBP head-and-neck cases (Babier et al., Med Phys 48:5549, 2021).
# The limit on the body's hot spot is Beamwright's own. Earlier structures own shared voxels.
version: 1
name: openkbp
fractions: 35
structures:
  - {name: PTV70, role: target, prescription: 70, criteria: ["D99 >= 66.5 Gy"]}
  - {name: PTV63, role: target, optional: true, prescription: 63, criteria: ["D99 >= 59.85 Gy"]}
  - {name: PTV56, role: target, optional: true, prescription: 56, criteria: ["D99 >= 53.2 Gy"]}
  - {name: SpinalCord, role: organ, optional: true, priority: 1, criteria: ["D0.1cc <= 45 Gy"]}
  - {name: Brainstem, role: organ, optional: true, priority: 1, criteria: ["D0.1cc <= 50 Gy"]}
  - {name: LeftParotid, role: organ, optional: true, criteria: ["mean <= 26 Gy"]}
  - {name: RightParotid, role: organ, optional: true, criteria: ["mean <= 26 Gy"]}
  - {name: Larynx, role: organ, optional: true, criteria: ["mean <= 45 Gy"]}
  - {name: Esophagus, role: organ, optional: true, criteria: ["mean <= 45 Gy"]}
  - {name: Mandible, role: organ, optional: true, criteria: ["D0.1cc <= 73.5 Gy"]}
  - {name: Body, role: tissue, priority: 1, criteria: ["D0.1cc <= 79.5 Gy"]}
