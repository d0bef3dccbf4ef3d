description: A change to a user interface (keithdv/ClaudeSkills)
plural: UI todos
dir: docs/todos
path: "{{slug}}.md"
paths:
  - { path: "completed/{{slug}}.md", when: { state: complete } }
signature: '^\*\*(Status|Priority|Last Updated)(:\*\*|\*\*:)'
slug: { maxWords: 5 }
template: ui-todo.md.hbs

fields:
  status: { type: state, in: label }
  priority: { type: choice, choices: [High, Medium, Low], default: Medium, in: label }
  created: { type: date, default: today, input: false, in: label }
  last_updated: { type: date, default: today, input: false, touch: true, in: label }
  legacy_reference:
    type: text
    multiline: true
    in: section
    ask: false
    description: What the old screen does, where the work must match one

states:
  in-progress: { label: In Progress, means: active }
  blocked: { label: Blocked, means: blocked }
  complete: { label: Complete, closed: true }

rules:
  - name: plan-not-ready
    on: update
    entering: complete
    none: ui-plan todo=this state=draft,under-review,sent-back
    warn: its plan {{other.ref}} was still {{other.state}}

effects:
  - { on: update, entering: complete, each: ui-plan todo=this, move: complete }

notes: { section: Progress Log, format: "### {{today}}\n\n- {{note}}" }
