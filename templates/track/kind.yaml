description: A bug, task, idea, decision or plan in a tracker (Nimbalyst)
plural: Tracker
role: '{{#if (eq type "decision")}}decision{{else if (eq type "idea")}}note{{else}}work{{/if}}'
entries: tracker-lines
dir: nimbalyst-local/tracker
path: "{{type}}s.md"
paths:
  - path: "{{type}}.md"
  - { path: "{{slug}}.md", readOnly: true }
id: "{{prefix}}_{{ulid}}"
files: [{ template: tracker.md.hbs }]
# Each file there adds a type.
config: [/.nimbalyst/trackers]

fields:
  title: { type: text, required: true }
  type:
    type: choice
    required: true
    choices:
      bug: { prefix: bug, states: [to-do, in-progress, in-review, changes-requested, approved, done] }
      task: { prefix: tsk, states: [to-do, in-progress, in-review, done] }
      idea: { prefix: id, states: [new, considering, accepted, rejected] }
      decision: { prefix: dec, states: [to-do, in-progress, decided, implemented] }
      plan:
        prefix: pln
        states: [draft, ready-for-development, in-development, in-review, completed, rejected, blocked]
  priority: { type: choice, choices: [critical, high, medium, low], default: medium }
  owner: { type: text }
  created: { type: date, default: today, input: false }
  updated: { type: date, input: false }
  tags: { type: list, pattern: "^[^,]+$", aliases: [labels] }
  state: { type: start }

states:
  to-do: {}
  new: {}
  draft: {}
  considering: {}
  ready-for-development: {}
  in-progress: { means: active }
  in-development: { means: active }
  in-review: { means: active }
  changes-requested: { means: active }
  blocked: { means: blocked }
  approved: { means: active }
  accepted: { means: settled }
  decided: { means: settled }
  done: { closed: true }
  implemented: { closed: true }
  completed: { closed: true }
  rejected: { closed: true, means: dropped }

check:
  rules: { invalid-field: warning, path-mismatch: "off" }
