description: A verdict on one criterion of a plan (docs/validations)
role: note
entries: kanban
# A readable report for each plan. Other files in the folder are left alone.
path: "docs/validations/{{report}}.md"
signature: '^### +VAL-\d|^# Validation report: .*\s+<!-- Config'
id: "VAL-{{number}}"
number: { digits: 3 }
files: [{ template: report.md.hbs }]

fields:
  title: { type: text, required: true, description: The criterion }
  report: { type: text, word: true, default: general, description: The name of the report's file }
  plan: { type: text, link: related, label: Source, ask: false, description: The path of the plan }
  files: { type: list, ask: false, description: The files that were checked }
  finding: { type: text, multiline: true, ask: false, description: "What was checked, and the result" }
  fix: { type: text, multiline: true, label: Fix applied, ask: false }
  verdict: { type: start, description: "The verdict, if there is one yet" }

from:
  "*":
    field: plan
    parent: report
    split:
      ["*", Acceptance Criteria, Success Criteria, Definition of Done, Requirements, Verification, Validation]

states:
  unchecked: { label: Unchecked }
  block: { label: BLOCK, means: blocked }
  warn: { label: WARN }
  info: { label: INFO, closed: true }
  fixed: { label: FIXED, closed: true }
  pass: { label: PASS, closed: true }

effects:
  - { on: update, entering: [block, warn, info, pass], when: note!=, set: { finding: "{{note}}" } }
  - { on: update, entering: fixed, when: note!=, set: { fix: "{{note}}" } }
