description: A next action, as one line in a list (execution-system-mcp)
entries: todo-txt
dir: docs/execution_system/00k-next-actions
path: "contexts/@{{context}}.md"
paths:
  - { path: "@waiting.md", when: { state: waiting } }
  - { path: "@deferred.md", when: { state: deferred } }
  - { path: "@incubating.md", when: { state: incubating } }
  - { path: completed.md, when: { state: completed } }
files: [{ template: list.md.hbs }]

fields:
  title: { type: text, required: true }
  created: { type: date, default: today, input: false }
  context:
    type: text
    tag: "@"
    pattern: '^[\p{L}\p{N}][\p{L}\p{N}\p{M}_-]*$'
    maxLength: 60
    required: { state: next }
    description: Where it can be done, in one word such as phone
  project:
    type: ref
    kind: project
    tag: "+"
    required: { state: [waiting, deferred] }
    description: The project that it moves forward
  due: { type: date }
  defer: { type: date, description: The day before which it cannot start }
  recurrence:
    type: text
    tag: "rec:"
    pattern: '^\S+$'
    aliases: [rec]
    ask: false
    description: How it repeats, such as 1w or +1m
  state: { type: start, choices: [next, waiting, deferred, incubating] }

states:
  next: { drop: [completed] }
  waiting: { means: blocked, set: { context: waiting }, drop: [completed] }
  deferred: { means: parked, set: { context: deferred }, drop: [completed] }
  incubating: { means: parked, set: { context: incubating }, drop: [completed] }
  completed: { closed: true, stamp: completed }

rules:
  - name: descoped-project
    changing: project
    none: added.project state=descoped
    refuse: The project '{{other.id}}' is descoped, so nothing new can refer to it
  - name: dangling-ref
    when: is=open
    none: this.project state=descoped
    refuse: The project '{{other.id}}' is descoped
  - name: finished-project
    when: is=open
    none: this.project state=completed
    warn: "It is open, but its project '{{other.id}}' is completed"

effects:
  - { entering: completed, when: was.is=open, repeat: recurrence }
