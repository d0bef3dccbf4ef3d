description: The plan for a ui-todo (keithdv/ClaudeSkills)
plural: UI plans
dir: docs/plans
path: "{{slug}}.md"
paths:
  - { path: "completed/{{slug}}.md", when: { state: complete } }
signature: '^\*\*(Related Todo|Last Updated)(:\*\*|\*\*:)'
slug: { maxWords: 5 }
template: ui-plan.md.hbs

fields:
  date: { type: date, default: today, input: false, in: label }
  todo:
    type: ref
    kind: ui-todo
    link: implements
    in: label
    label: Related Todo
    extract: '[/(]([^/(]+)\.md\)'
    format: "{{link}}"
    blank: None
    description: The ui-todo that it carries out
  status: { type: state, in: label }
  last_updated: { type: date, default: today, input: false, touch: true, in: label }

states:
  draft: { label: Draft }
  under-review: { label: Under Review }
  approved: { label: Approved }
  in-progress: { label: In Progress, means: active }
  awaiting-verification: { label: Awaiting Verification, means: active }
  sent-back: { label: Sent Back, means: active }
  complete: { label: Complete, closed: true }

effects:
  - { on: [create, update, remove], each: this.todo, listUnder: Plans }

notes: { section: Implementation Progress }

check:
  sections: [Overview, Implementation Steps, Visual Acceptance Criteria, Verification]
