description: An initiative's plan as it stands
role: spec
partOf: initiative
path: MASTER-PLAN.md
removable: false

fields:
  title: { type: text, required: true, in: heading }
