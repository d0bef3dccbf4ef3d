description: A feature with its spec, plan and tasks (GitHub spec-kit)
plural: Spec-kit features
optIn: true
dir: specs
path: "**/{{number}}-{{slug}}/spec.md"
paths:
  # Named by a time, or by a branch that has no number.
  - { path: "{{slug}}/spec.md", readOnly: true }
folder: [plan.md, tasks.md, research.md]
number: { digits: 3 }
# The folder has the name of the feature's branch.
slug: { maxLength: 48, fixed: true }
template: spec.md.hbs

fields:
  title:
    type: text
    required: true
    in: [heading, none]
    # What comes before the colon in "Feature Specification: Title", in the languages that it is often seen in.
    extract: '^(?:[^:：]{0,30}(?:[Ss]p[eé][cz]ifi|[Ss]pec\b|Feature|Implementation Plan|Tasks|[规規][格范範]|仕様|명세|사양|пецификац|ặc tả)[^:：]{0,30}[:：]\s*)?(.+)$'
  created: { type: date, default: today, input: false, in: label }
  progress: { type: text, file: tasks.md }

states:
  open: { boxes: none }
  in-progress: { boxes: some, means: active }
  complete: { boxes: all, closed: true }
  no-tasks: { boxes: absent }

check:
  rules: { duplicate: warning, invalid-field: "off", missing-section: "off" }
