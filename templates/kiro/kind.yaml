description: A spec with its requirements, design and tasks (Kiro)
plural: Kiro specs
optIn: true
dir: .kiro/specs
path: "{{slug}}/requirements.md"
paths:
  # Some people sort their specs into folders, and give those a README.
  - { path: "**/{{slug}}/requirements.md", readOnly: true }
ignore: [README.md]
folder: [bugfix.md, design.md, tasks.md, "*.md"]
template: requirements.md.hbs
files:
  - { path: "{{slug}}/design.md", template: design.md.hbs }
  - { path: "{{slug}}/tasks.md", template: tasks.md.hbs }

fields:
  # Every spec has the same heading, so the folder's name is the title.
  title: { type: text, required: true, in: none }
  progress: { type: text, file: tasks.md }

states:
  open: { boxes: none }
  in-progress: { boxes: some, means: active, mark: "-" }
  complete: { boxes: all, closed: true }
  no-tasks: { boxes: absent }

check:
  rules: { duplicate: warning, missing-section: "off" }
