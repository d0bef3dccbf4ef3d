description: An idea that waits to be approved or rejected (CodeClaw)
role: note
entries: dashed-blocks
path: ideas.txt
paths:
  - { path: idea-disapproved.txt, when: { state: rejected } }
id: "IDEA-{{prefix}}-{{number}}"
number: { digits: 4, sharedWith: [ticket] }
files: [{ template: file.txt.hbs }]

fields:
  title: { type: text, required: true }
  prefix:
    type: text
    required: true
    pattern: "^[A-Z]{3,5}$"
    description: "3 to 5 capitals, such as AUTH"
  category: { type: text, default: General }
  date: { type: date, default: today, input: false }
  last_updated: { type: date, label: Last updated, input: false, touch: true }
  github: { type: text, label: GitHub, tag: "#", ask: false, description: The issue number }
  description: { type: text, multiline: true, label: DESCRIPTION, default: "" }
  motivation: { type: text, multiline: true, label: MOTIVATION, default: "" }
  rejection_reason: { type: text, multiline: true, label: REJECTION REASON, input: false }

states:
  proposed: { aliases: [open], drop: [rejection_reason] }
  approved: { closed: true }
  rejected:
    aliases: [disapproved]
    closed: true
    means: dropped

rules:
  - { on: update, entering: rejected, when: rejection_reason=, require: note!= }

effects:
  - { on: update, entering: rejected, when: note!=, set: { rejection_reason: "{{note}} ({{today}})" } }
  - { on: update, entering: approved, become: ticket }

check:
  rules: { similar-title: warning }
