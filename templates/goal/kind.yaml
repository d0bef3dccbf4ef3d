description: A goal in an area of focus (execution-system-mcp)
dir: docs/execution_system/30k-goals
path: "{{state}}/{{area}}/**/{{slug}}.md"
ignore: [_goals-summary.md]
only: { type: goal }
template: goal.md.hbs

fields:
  area: { type: choice, choices: areas, required: true, description: Area of focus }
  title: { type: text, required: true }
  type: { type: text, default: goal, required: true, input: false }
  started: { type: date, input: false }
  folder: { type: start, choices: [active, incubator] }

states:
  active: { stamp: started }
  incubator: { means: parked, drop: [started] }
