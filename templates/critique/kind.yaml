description: A critique of a plan's section (Project-Manager-Package)
path: "plans/critique-pass-{{pass}}-{{slug}}.md"
ignore: ["/^(?!critique-pass)/"]
slug: { maxLength: 50 }
template: critique.md.hbs
config: [/.pm/critique-passes.json]

fields:
  title:
    type: text
    required: true
    in: heading
    extract: '^(?:Critique pass \d+ [—–-] )?(.+)$'
    description: The section's heading
  plan: { type: text, default: MASTER-PLAN.md, in: label, description: The file that has the section }
  pass: { type: number, in: none, input: false, setting: "{{plan}}::{{title}}" }

rules:
  - name: pass-limit
    on: create
    require: pass<=2
    refuse: >-
      '{{title}}' has already had 2 critiques, which is the limit.
      A third pass only polishes the plan. Build the section, and let what you learn change it
  - name: unknown-section
    on: create
    when: plan=MASTER-PLAN.md
    some: master-plan heading=this.title
    warn: MASTER-PLAN.md has no section '{{title}}'

effects:
  - { on: create, count: pass }
  # A section that is being built keeps that status.
  - on: create
    each: master-plan path=this.plan heading=this.title
    unless: subplan parent=this.title state=building,built
    section: "{{title}}"
    set: { Status: "{{#if (eq pass 1)}}critiqued-1{{else}}critiqued-2-final{{/if}}" }

check:
  rules: { missing-section: "off" }
