description: An item with an owner and a note (TODOS.md)
plural: Checklist
entries: checklist
path: TODOS.md
files: [{ template: todos.md.hbs }]

fields:
  title: { type: text, required: true }
  owner: { type: text, required: true, description: Who leads it }
  note: { type: text, required: true, description: "Its context, output or blocker" }
  section: { type: text, default: General, description: The domain that it belongs to }
  state: { type: start, choices: [ready, blocked, deferred] }

states:
  ready: { label: Ready — Can Run in Parallel }
  blocked: { label: Blocked Chain (sequential — each depends on the previous), means: blocked }
  deferred: { label: Deferred, means: parked }
  completed: { label: Completed, aliases: [done], closed: true }

effects:
  # An item that is finished out of turn frees nothing.
  - entering: completed
    unless: this.depends_on is=open
    each: checklist depends_on=this state=blocked
    move: ready
    link: depends_on
  # An item that leaves the chain is still waited for by the one that stood below it.
  - entering: ready
    when: was.state=blocked
    each: checklist depends_on=this state=blocked
    link: depends_on
  # Once the last of a chain is freed, a new item has none above it to wait for.
  - on: create
    entering: blocked
    unless: this.depends_on is=open
    each: checklist state=ready section=this.section depends_on.state=completed
    link: blocks

notes: { format: "- Update {{today}}: {{note}}" }
views: [{ name: review }]

check:
  rules: { missing-field: warning }

rules:
  - { on: remove, refuse: "items are never deleted. Move it to completed instead" }
