description: A line of todo.txt or done.txt (todo.txt)
plural: todo.txt
optIn: true
entries: plain-todo-txt
dir: [{ ifUsed: .todo }]
path: todo.txt
paths:
  - { path: done.txt, when: { state: done } }
# Many a done.txt is something else.
signature: "^x "

fields:
  title: { type: text, required: true }
  priority:
    type: choice
    choices: [A, B, C, D, E, F, G, H, I, J, K, L, M, "N", O, P, Q, R, S, T, U, V, W, X, "Y", Z]
    ask: false
  created: { type: date, default: today, input: false }
  completed: { type: date, input: false }
  project: { type: list, tag: "+", pattern: '^\S+$', aliases: [projects], description: One word each }
  context: { type: list, tag: "@", pattern: '^\S+$', aliases: [contexts], description: One word each }
  due: { type: date }
  defer: { type: date, tag: "t:", ask: false, description: The day before which it cannot start }
  recurrence:
    type: text
    tag: "rec:"
    pattern: '^\S+$'
    aliases: [rec]
    ask: false
    description: "How it repeats, such as 1w or +1m"

states:
  open: { aliases: [todo], drop: [completed] }
  done: { aliases: [completed, complete], closed: true, stamp: completed, drop: [priority] }

effects:
  - { entering: done, when: was.is=open, repeat: recurrence }

check:
  rules: { same-text: "off", invalid-field: warning, state-mismatch: "off" }
