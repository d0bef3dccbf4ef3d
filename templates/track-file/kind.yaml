description: A tracked item in a file of its own (Nimbalyst)
plural: Tracked files
role: '{{#if (eq type "decision")}}decision{{else if (eq type "idea")}}note{{else}}work{{/if}}'
optIn: true
template: item.md.hbs
dir: nimbalyst-local/tracker
path: "items/{{slug}}.md"
paths:
  - { path: "**/{{slug}}.md", readOnly: true }
# The lists of the kind `track` share the folder.
signature: '(?<![^])---\n(?:(?!---).*\n){0,200}(?:trackerStatus|type):'

fields:
  type:
    type: text
    word: true
    required: true
    key: trackerStatus.type
    description: "Such as bug, task, idea or decision"
  title: { type: text, required: true, in: [front-matter, heading] }
  status: { type: state }
  priority: { type: choice, choices: [critical, high, medium, low], default: medium }
  assignee: { type: text, aliases: [owner] }
  tags: { type: list }
  created: { type: date, default: today, input: false }

states:
  to-do: { aliases: [open, new, draft] }
  in-progress: { aliases: [in-development], means: active }
  in-review: { means: active }
  blocked: { means: blocked }
  decided: { aliases: [accepted], means: settled }
  done: { aliases: [completed, implemented], closed: true }
  rejected: { closed: true, means: dropped }

# A tracker may have statuses of its own.
check:
  rules: { unknown-state: "off", invalid-field: warning }
