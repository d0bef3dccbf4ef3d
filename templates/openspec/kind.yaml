description: A proposed change with its tasks and spec deltas (OpenSpec)
plural: OpenSpec changes
optIn: true
dir: openspec/changes
path: "{{slug}}/proposal.md"
paths:
  - { path: "archive/{{archived}}-{{slug}}/proposal.md", when: { state: archived }, readOnly: true }
  - { path: "archive/{{slug}}/proposal.md", when: { state: archived }, readOnly: true }
ignore: ["/^archive/[^/]+$/"]
folder: [tasks.md, "*.md", .openspec.yaml, "specs/*/spec.md"]
template: proposal.md.hbs
files:
  - { path: "{{slug}}/.openspec.yaml", template: openspec.yaml.hbs }
  - { path: "{{slug}}/tasks.md", template: tasks.md.hbs }
  - { path: "{{slug}}/specs/{{kebabCase (or capability slug)}}/spec.md", template: delta.md.hbs }
config: [/openspec/config.yaml]

fields:
  title: { type: text, required: true, in: none }
  capability: { type: text, in: none, description: "The spec that it adds to, if not one of its own name" }
  schema:
    type: text
    setting: schema
    input: false
    file: .openspec.yaml
  created: { type: date, default: today, input: false, file: .openspec.yaml }
  archived: { type: date, in: none, input: false }
  progress: { type: text, file: tasks.md }

states:
  open: { boxes: none }
  in-progress: { boxes: some, means: active }
  complete: { boxes: all, closed: true }
  no-tasks: { boxes: absent }
  archived: { closed: true, to: [] }

rules:
  - entering: archived
    refuse: "archiving also merges its deltas into the specs, so run: openspec archive {{id}}"

check:
  rules: { duplicate: "off", invalid-field: warning, missing-section: "off", state-mismatch: "off" }
