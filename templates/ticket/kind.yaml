description: An approved piece of work, in a text file (CodeClaw)
entries: dashed-blocks
path: to-do.txt
# A blocked ticket stays in the file where it is.
paths:
  - { path: to-do.txt, when: { state: [todo, blocked] } }
  - { path: progressing.txt, when: { state: [in-progress, blocked] } }
  - { path: done.txt, when: { state: done } }
id: "{{prefix}}-{{number}}"
number: { digits: 4, sharedWith: [idea] }
files: [{ template: file.txt.hbs }]

fields:
  title: { type: text, required: true }
  prefix:
    type: text
    required: true
    pattern: "^[A-Z]{3,5}$"
    description: "3 to 5 capitals, such as AUTH"
  priority: { type: choice, choices: [HIGH, MEDIUM, LOW], default: MEDIUM }
  section: { type: text, in: heading, ask: false, description: "The file's section, by its title or letter" }
  depends_on: { type: list, kind: ticket, label: Dependencies, blank: None }
  summary: { type: text, label: COMPLETED, input: false }
  release: { type: text, kind: release, link: parent, blank: None, ask: false }
  github: { type: text, label: GitHub, tag: "#", ask: false, description: The issue number }
  description: { type: text, multiline: true, label: DESCRIPTION, default: "", aliases: [goal] }
  details: { type: text, multiline: true, label: TECHNICAL DETAILS, default: "", aliases: [spec] }
  files:
    type: list
    label: Files involved
    default: []
    ask: false
    description: "Such as CREATE: src/gate.ts"

states:
  todo: { mark: " ", drop: [summary] }
  in-progress: { mark: "~", aliases: [progressing], means: active, drop: [summary] }
  blocked: { mark: "!", means: blocked }
  done: { mark: x, closed: true }

effects:
  - { on: update, entering: done, when: note!=, set: { summary: "{{note}}" } }

check:
  rules: { similar-title: warning }
