# Which protocol a structure set gets when it arrives by `serve --watch` or `serve --orthanc`.
# The first rule that matches wins. docs/intake.md lists the keys.
version: 1
rules:
  - name: lung
    when: {structures: [PTV-1, "*lung*"]}
    protocol: lung
    map: [PTV-1=PTV]
  - name: lung
    when: {structures: [PTV, "*lung*"]}
    protocol: lung
  - name: head and neck
    when: {structures: [PTV70, "*parotid*"]}
    protocol: head-and-neck
    beams: 7
  - name: prostate
    when: {structures: ["PTV*", Rectum, Bladder], study: "*prostate*"}
    protocol: prostate
    beams: 7
