description: A checkbox in TODO.md or in your notes (Obsidian Tasks)
plural: Checkboxes
optIn: true
entries: checkbox-lines
path: TODO.md
files: [{ template: todo.md.hbs }]
# The boxes in a template for notes are nobody's tasks.
ignore: ["/(^|/)_?templates?//"]

fields:
  title: { type: text, required: true }
  section: { type: text, aliases: [group, heading], description: The heading that it stands under }
  priority: { type: choice, choices: [highest, high, medium, low, lowest], ask: false }
  due: { type: date }
  scheduled: { type: date, ask: false }
  defer: { type: date, aliases: [start], ask: false, description: The day before which it cannot start }
  recurrence: { type: text, ask: false, description: "How it repeats, such as every week" }
  depends_on: { type: list, kind: checkbox, ask: false }
  on_completion: { type: text, input: false }
  created: { type: date, input: false }
  completed: { type: date, input: false }
  cancelled: { type: date, input: false }
  # How the file's other lines write their dates, if any does: emoji or brackets.
  signs: { type: text, in: none, input: false }

states:
  open: { mark: " ", aliases: [todo], drop: [completed, cancelled] }
  in-progress: { mark: /, aliases: [doing], means: active, drop: [completed, cancelled] }
  done: { mark: x, aliases: [completed, complete], closed: true, drop: [cancelled] }
  cancelled: { mark: "-", aliases: [canceled], closed: true, means: dropped, drop: [completed] }

# A plain list stays plain.
effects:
  - { entering: done, when: signs!=, set: { completed: "{{today}}" } }
  - { entering: cancelled, when: signs!=, set: { cancelled: "{{today}}" } }
  - { entering: done, when: was.is=open, repeat: recurrence }

check:
  rules:
    {
      same-text: "off",
      invalid-field: warning,
      dangling-ref: warning,
      duplicate: warning,
      state-mismatch: "off",
    }
