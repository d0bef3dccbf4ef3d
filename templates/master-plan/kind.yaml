description: An initiative's plan as it stands
role: spec
partOf: initiative
path: MASTER-PLAN.md

fields:
  title: { type: text, required: true, in: heading }

rules:
  - { on: remove, refuse: "the project's plan is never deleted" }
