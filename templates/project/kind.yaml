description: A project in an area of focus (execution-system-mcp)
dir: docs/execution_system/10k-projects
path: "{{state}}/{{area}}/**/{{slug}}.md"
ignore: [README.md, "_*"]
template: "{{type}}.md.hbs"

fields:
  area:
    type: choice
    choices: areas
    required: true
    description: Area of focus (must match configured areas, case-insensitive)
  title:
    type: text
    required: true
    description: Project title (will be converted to kebab-case for filename)
  type:
    type: choice
    choices: [standard, coordination, habit]
    required: true
    description: Project type determining the template structure
  created: { type: date, default: today, required: true, input: false }
  started: { type: date, input: false }
  last_reviewed: { type: date, default: today, required: true, input: false }
  due: { type: date, pattern: '^\d{4}-\d{2}-\d{2}$', description: Optional due date in ISO format YYYY-MM-DD }
  status: { type: state, in: label, when: { type: habit } }
  folder:
    type: start
    choices: [active, incubator]
    required: true
    description: Target folder (active projects include 'started' date)

states:
  active:
    label: Active
    stamp: started
    to: [incubator, completed, descoped]
  incubator:
    label: Incubating
    means: parked
    drop: [started]
    to: [active, descoped]
  completed:
    closed: true
    stamp: completed
    to: []
  descoped:
    closed: true
    means: dropped
    stamp: descoped
    drop: [started]
    to: []

rules:
  - name: open-actions
    on: update
    entering: [incubator, completed, descoped]
    none: action project=this is=open
  - name: needs-open
    when: is=open type=standard
    some: action project=this is=open
    warn: "It has no next action: no open action refers to it"

views: [{ name: review, where: last_reviewed<=-7d }]

tool:
  always: true
  fieldsOnly: true
  description: Create a new project file with YAML frontmatter and structured markdown template
