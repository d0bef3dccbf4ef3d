description: A specification whose checkboxes show its progress (good-pm)
role: spec
dir: .good-pm
path: "specs/SPEC_{{slug}}.md"
slug: { maxLength: 64, pattern: "^[a-z][a-z0-9]*(-[a-z0-9]+)*$" }
template: spec.md.hbs
views: [{ file: INDEX.md, template: index.md.hbs, section: Specs }]

fields:
  title: { type: text, required: true, in: heading, extract: '^(?:SPEC:\s*)?(.+)$' }
  summary: { type: text, maxLength: 256, in: quote, description: "What it is, in one line" }
  created: { type: date, default: today, input: false, in: label }

states:
  open: { boxes: none }
  in-progress: { boxes: some, means: active }
  complete: { boxes: all, closed: true }
  no-tasks: { boxes: absent }
