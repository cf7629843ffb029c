# The prostate alone, 78 Gy in 39 fractions.
# Coverage, hot spot (107 %), rectum, bladder and femurs: table 2 of PubMed Central article PMC8744000, whose
# bladder figures are QUANTEC's. Earlier structures own shared voxels.
version: 1
name: prostate
fractions: 39
structures:
  - {name: PTV, aliases: [PTV78, PTV_7800], role: target, prescription: 78, criteria: ["V74.1Gy >= 95 %"]}
  - name: Rectum
    role: organ
    criteria: ["V50Gy <= 50 %", "V60Gy <= 35 %", "V65Gy <= 25 %", "V70Gy <= 20 %", "V75Gy <= 15 %"]
  - name: Bladder
    role: organ
    criteria: ["V65Gy <= 50 %", "V70Gy <= 35 %", "V75Gy <= 25 %", "V80Gy <= 15 %"]
  - {name: Femur_Head_L, role: organ, optional: true, criteria: ["V60Gy <= 5 %"]}
  - {name: Femur_Head_R, role: organ, optional: true, criteria: ["V60Gy <= 5 %"]}
  - {name: Body, role: tissue, priority: 1, criteria: ["D0.1cc <= 83.4 Gy"]}
