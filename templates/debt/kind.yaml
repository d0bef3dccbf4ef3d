description: Technical debt or deferred work (.ai-project/todos)
plural: Debt
role: work
path: ".ai-project/todos/{{number}}-{{slug}}.md"
number: { digits: 3 }
template: debt.md.hbs

fields:
  title: { type: text, required: true }
  priority: { type: choice, choices: [P0, P1, P2, P3], default: P2 }
  estimated_effort: { type: choice, choices: [nano, small, medium, large], default: medium }
  created: { type: date, default: today, input: false }
  context: { type: text, default: "", description: What brought it to light }
  category: { type: choice, choices: [tech-debt, refactor, feature, bug, performance, docs, test] }

links:
  keys: { related: "## Related" }
