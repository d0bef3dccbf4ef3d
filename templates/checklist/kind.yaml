description: An item with an owner and a note (TODOS.md)
plural: Checklist
entries: checklist
path: TODOS.md
newFile: { template: todos.md.hbs }
removable: false

fields:
  title: { type: text, required: true }
  owner: { type: text, required: true, description: Who leads it }
  note: { type: text, required: true, description: "Its context, output or blocker" }
  section: { type: text, default: General, description: The domain that it belongs to }

start:
  states: [ready, blocked, deferred]

states:
  ready: { label: Ready — Can Run in Parallel }
  blocked: { label: Blocked Chain (sequential — each depends on the previous), means: blocked }
  deferred: { label: Deferred, means: parked }
  completed: { label: Completed, aliases: [done], closed: true }

notes: { format: "- Update {{today}}: {{note}}" }
review: {}

check:
  rules: { missing-field: warning }
