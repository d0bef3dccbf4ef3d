description: A file of actions, which is reviewed as a whole
partOf: action
dir: docs/execution_system/00k-next-actions
path: "contexts/@{{slug}}.md"
paths:
  - path: "@{{slug}}.md"
slug: { fixed: true }

fields:
  title: { type: text, required: true }
  last_reviewed: { type: date, required: true }

views: [{ name: review, where: last_reviewed<=-7d }]

rules:
  - { on: remove, refuse: "the list holds its actions, and is never deleted" }
