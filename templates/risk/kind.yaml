description: A risk, with its likelihood, impact and mitigation (docs/risks)
role: note
path: "docs/risks/{{number}}-{{slug}}.md"
# Other files in the folder are left alone.
signature: '^docketry: *["'']?risk\b'
number: { digits: 3 }
template: risk.md.hbs

fields:
  docketry: { type: text, default: risk, input: false }
  title: { type: text, required: true }
  status: { type: state }
  likelihood: { type: choice, choices: [low, medium, high], default: medium }
  impact: { type: choice, choices: [low, medium, high], default: medium }
  score:
    type: number
    description: Likelihood times impact, each from 1 to 3
    computed: >-
      {{#if (eq likelihood "low")}}{{#if (eq impact "low")}}1{{else if (eq impact "medium")}}2{{else if (eq impact "high")}}3{{/if}}
      {{~else if (eq likelihood "medium")}}{{#if (eq impact "low")}}2{{else if (eq impact "medium")}}4{{else if (eq impact "high")}}6{{/if}}
      {{~else if (eq likelihood "high")}}{{#if (eq impact "low")}}3{{else if (eq impact "medium")}}6{{else if (eq impact "high")}}9{{/if}}
      {{~/if}}
  mitigation: { type: text, description: What makes it less likely or less harmful }
  owner: { type: text, ask: false }
  reviewed: { type: date, default: today, input: false }

states:
  open: {}
  mitigating: { means: active }
  accepted: { means: settled }
  closed: { aliases: [mitigated], closed: true }

rules:
  - name: no-mitigation
    when: "state=open,mitigating score>=6"
    require: mitigation!=
    warn: "its score is {{score}}, and it has no mitigation"

views: [{ name: review, where: reviewed<=-30d }]

check:
  rules: { missing-section: "off" }
