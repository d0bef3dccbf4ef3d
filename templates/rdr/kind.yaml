description: A research, design and review record (Nexus)
plural: RDRs
role: decision
dir: [{ file: .nexus.yml, key: indexing.rdr_paths.0 }, docs/rdr]
path: "{{number}}-{{slug}}.md"
paths:
  - path: "rdr-{{number}}-{{slug}}.md"
number: { digits: 3 }
template: rdr.md.hbs
files:
  - { path: TEMPLATE.md, template: blank.md.hbs, once: true, keep: true }
  - { path: post-mortem/TEMPLATE.md, template: post-mortem.md.hbs, once: true, keep: true }
message: "This is {{initials workspace}}-{{number}}. Next, fill in its Problem Statement and Context."

fields:
  title: { type: text, required: true, quote: double }
  id: { type: text, default: "RDR-{{number}}", input: false }
  type:
    type: choice
    choices: [Feature, Bug Fix, Technical Debt, Framework Workaround, Architecture]
    default: Feature
  status: { type: state }
  priority: { type: choice, choices: [high, medium, low], default: medium }
  author: { type: text, default: "{{gitUser}}" }
  reviewed-by: { type: text, default: "", ask: false }
  created: { type: date, default: today, input: false }
  accepted_date: { type: date, default: "", input: false }
  related_issues: { type: list, default: [], list: inline, ask: false }
  display_id: { type: text, computed: "{{initials workspace}}-{{number}}" }

states:
  draft: {}
  accepted: { means: settled, stamp: accepted_date }
  closed: { closed: true }
  deferred: { means: parked }
  superseded: { closed: true, means: dropped }
  scrapped: { closed: true, means: dropped }
  abandoned: { closed: true, means: dropped }

views:
  - file: README.md
    template: index.md.hbs
    columns:
      ID: "[{{id}}]"
      RDR: "[{{id}}]"
      Title: "[{{title}}]"
      Status: "{{status}}"
      Type: "{{type}}"
      Priority: "{{priority}}"
      Author: "{{author}}"
      Created: "{{created}}"
      Date: "{{created}}"

check:
  sections: [Problem Statement]
  rules: { invalid-field: warning, missing-field: warning }
