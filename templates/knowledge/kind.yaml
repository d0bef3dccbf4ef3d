description: A typed document in the knowledge base (Archcore)
plural: Knowledge
role: >-
  {{#if (oneOf type "rule cpat")}}rule{{else if (oneOf type "adr rfc")}}decision{{else if (oneOf type "guide doc task-type")}}note{{else}}spec{{/if}}
dir: .archcore
path: "{{directory}}/{{slug}}.{{type}}.md"
slug: { pattern: "^[a-z0-9]+(-[a-z0-9]+)*$" }
uniquePer: [directory]
template: '{{#if (oneOf type "mrd brd urd brs strs syrs srs")}}doc{{else}}{{type}}{{/if}}.md.hbs'

fields:
  title: { type: text, required: true, quote: double }
  type:
    type: choice
    choices:
      [
        adr,
        rfc,
        rule,
        guide,
        doc,
        spec,
        prd,
        idea,
        plan,
        task-type,
        cpat,
        mrd,
        brd,
        urd,
        brs,
        strs,
        syrs,
        srs,
      ]
    required: true
    in: none
  directory:
    type: text
    folders: true
    in: none
    description: "Folders below .archcore, such as auth/tokens"
  status: { type: state }
  tags: { type: list, pattern: "^[a-z][a-z0-9_:|-]*$", description: Lower-case words with no spaces }
  layer:
    type: text
    computed: >-
      {{#if (oneOf type "adr rfc rule guide doc spec")}}knowledge{{else if (oneOf type "task-type cpat")}}experience{{else}}vision{{/if}}
  state: { type: start }

states:
  draft: {}
  accepted: { means: settled }
  rejected: { closed: true, means: dropped }

links: { relations: .sync-state.json }

# The sections differ between versions of the format.
check:
  rules: { missing-section: "off", file-name: error }
