description: A critique of a plan's section (Project-Manager-Package)
path: "plans/critique-pass-{{pass}}-{{slug}}.md"
ignore: ["/^(?!critique-pass)/"]
slug: { maxLength: 50 }
template: critique.md.hbs

fields:
  title:
    type: text
    required: true
    in: heading
    extract: '^(?:Critique pass \d+ [—–-] )?(.+)$'
    description: The section's heading
  plan: { type: text, default: MASTER-PLAN.md, in: label, description: The file that has the section }
  pass: { type: number, in: none, input: false }

tally:
  file: .pm/critique-passes.json
  key: "{{plan}}::{{title}}"
  field: pass
  max: 2
  why: A third pass only polishes the plan. Build the section, and let what you learn change it

check:
  rules: { missing-section: "off" }
