description: The record of one build by an agent (docketry's own format)
path: "docs/runs/{{date}}-{{slug}}.md"
template: run.md.hbs

fields:
  title: { type: text, required: true }
  date: { type: date, default: today, in: none, input: false }
  run_id: { type: text, default: "{{uuid}}", required: true, input: false }
  status: { type: state }
  phase: { type: choice, default: CONTEXT, required: true, input: false }
  heal_attempts: { type: number, default: 0, input: false }
  started: { type: time, default: now, input: false }
  updated: { type: time, default: now, touch: true, input: false }

steps:
  field: phase
  order:
    CONTEXT: [PLAN]
    PLAN: [TASK BOARD]
    TASK BOARD: [BUILD]
    BUILD: [VALIDATE]
    VALIDATE: [HEAL, REPORT]
    HEAL: [VALIDATE]
    REPORT: [CLOSE]
    CLOSE: []
  limit: { step: HEAL, field: heal_attempts, max: 5, state: failed }

states:
  running: { means: active }
  needs-input: { label: needs_input, means: blocked, note: { required: true } }
  completed: { closed: true, requires: { phase: CLOSE }, to: [] }
  failed: { closed: true, means: dropped, to: [] }

notes: { section: Log, format: "- {{now}} {{phase}}: {{note}}" }
stale: { field: updated, minutes: 10 }
