# After D. M. Aleman, Optimization Methods in Intensity Modulated Radiation Therapy Treatment Planning
# (University of Florida, 2007), section 3.8.1: 95 % of a target gets its prescription, and the organs' limits.
# Beamwright's own: the bounds on the shares above 93 % and 110 % of a prescription, which the dissertation
# only reports; the 63 and 56 Gy levels; the body's hot spot. Earlier structures own shared voxels.
version: 1
name: head-and-neck
fractions: 35
structures:
  - name: PTV70
    aliases: [PTV_7000, PTV_High]
    role: target
    prescription: 70
    criteria: ["D95 >= 70 Gy", "V65.1Gy >= 99 %", "V77Gy <= 20 %"]
  - name: PTV63
    aliases: [PTV_6300]
    role: target
    optional: true
    prescription: 63
    criteria: ["D95 >= 63 Gy", "V58.6Gy >= 99 %"]
  - name: PTV56
    aliases: [PTV_5600]
    role: target
    optional: true
    prescription: 56
    criteria: ["D95 >= 56 Gy", "V52.1Gy >= 99 %"]
  - name: PTV50
    aliases: [PTV_5000, PTV_Low]
    role: target
    optional: true
    prescription: 50
    criteria: ["D95 >= 50 Gy", "V46.5Gy >= 99 %"]
  - {name: SpinalCord, role: organ, priority: 1, criteria: ["max <= 45 Gy"]}
  - {name: Brainstem, role: organ, optional: true, priority: 1, criteria: ["max <= 55 Gy"]}
  - {name: OpticChiasm, role: organ, optional: true, priority: 1, criteria: ["max <= 55 Gy"]}
  - {name: OpticNrv_L, role: organ, optional: true, priority: 1, criteria: ["max <= 50 Gy"]}
  - {name: OpticNrv_R, role: organ, optional: true, priority: 1, criteria: ["max <= 50 Gy"]}
  - {name: Eye_L, role: organ, optional: true, criteria: ["V30Gy <= 50 %"]}
  - {name: Eye_R, role: organ, optional: true, criteria: ["V30Gy <= 50 %"]}
  - {name: Parotid_L, role: organ, optional: true, criteria: ["V30Gy <= 50 %"]}
  - {name: Parotid_R, role: organ, optional: true, criteria: ["V30Gy <= 50 %"]}
  - {name: Submandibular_L, role: organ, optional: true, criteria: ["V30Gy <= 50 %"]}
  - {name: Submandibular_R, role: organ, optional: true, criteria: ["V30Gy <= 50 %"]}
  - {name: Mandible, role: organ, optional: true, criteria: ["max <= 70 Gy"]}
  - {name: Skin, role: organ, optional: true, criteria: ["max <= 60 Gy"]}
  - {name: Body, role: tissue, priority: 1, criteria: ["D0.1cc <= 80 Gy"]}
