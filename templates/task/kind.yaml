description: A card on a kanban board (MarkdownTaskManager)
entries: kanban
path: kanban.md
paths:
  - { path: archive.md, when: { state: archived } }
signature: '^### +[A-Z]+-\d+|^ *#+\s*TASK-\d|^# .*(Kanban|Task Archive)|^## .*Configuration'
id: "TASK-{{number}}"
number: { digits: 3 }
files: [{ template: board.md.hbs }]

fields:
  title: { type: text, required: true }
  priority: { type: choice, choices: [Critical, High, Medium, Low], default: Medium }
  category: { type: text, default: General }
  assigned: { type: list, tag: "@", pattern: "^[^,|]+$", description: One person each }
  created: { type: date, default: today, input: false }
  started: { type: date, input: false }
  due: { type: date }
  finished: { type: date, input: false }
  tags: { type: list, tag: "#", word: true, aliases: [labels] }
  description: { type: text, multiline: true, aliases: [goal] }
  subtasks: { type: list, aliases: [checks] }
  files: { type: list, ask: false, description: The files that it changes }
  spec: { type: text, multiline: true, ask: false, description: How it must behave }
  depends_on: { type: list, kind: task, label: Depends on, ask: false }
  result: { type: text, multiline: true, in: section, input: false }
  modified_files: { type: list, in: section, label: Modified files, input: false }
  state: { type: start, choices: [todo, in-progress, in-review, done], description: The column to start in }

# For a new board. An existing one has its own columns, which act as the states of the same name.
states:
  todo: { label: 📝 To Do, drop: [finished] }
  in-progress:
    label: 🚀 In Progress
    aliases: [doing]
    means: active
    stamp: started
    once: true
    drop: [finished]
  in-review: { label: 👀 In Review, aliases: [review], means: active, drop: [finished] }
  done:
    label: ✅ Done
    aliases: [completed, finished, shipped, closed]
    closed: true
    stamp: finished
    once: true
  archived: { closed: true }

rules:
  - name: open-subtasks
    entering: [done, archived]
    when: was.is=open
    require: progress=all
    warn: it has open subtasks

check:
  rules: { invalid-field: warning }
