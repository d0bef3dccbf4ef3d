description: A new kind of record or generator, with a template to edit (docketry)
tool:
  always: true
  fieldsOnly: true
  description: Define a kind

fields:
  name:
    type: text
    required: true
    pattern: "^[a-z][a-z0-9_-]*$"
    maxLength: 60
    description: Lower case, such as recipe
  fields:
    type: list
    when: example=
    pattern: '^([A-Za-z][\w-]*(:(text|date|time|number|boolean|list|[^/:,]+(/[^/:,]+)+))?(, *|$))+$'
    description: Such as cook, served:date or course:soup/main
  states:
    type: list
    when: example= generator=false
    pattern: "^([a-z0-9]+(-[a-z0-9]+)*(, *|$))+$"
    description: Lower case. The last is closed
  description: { type: text, ask: false }
  generator: { type: boolean, ask: false, description: Only writes files }
  example: { type: text, ask: false, description: A path to make a generator of }
  replace:
    type: list
    when: example!=
    required: true
    description: Its words to ask for

files:
  - {
      path: ".docketry/templates/{{name}}/kind.yaml",
      template: kind.yaml.hbs,
      when: example= generator=false,
    }
  - {
      path: ".docketry/templates/{{name}}/{{name}}.md.hbs",
      template: record.md.hbs,
      when: example= generator=false,
    }
  - {
      path: ".docketry/templates/{{name}}/kind.yaml",
      template: generator.yaml.hbs,
      when: example= generator=true,
    }
  - { path: ".docketry/templates/{{name}}/{{name}}.hbs", template: file.hbs, when: example= generator=true }
  - {
      path: ".docketry/templates/{{name}}",
      example: { path: "{{example}}", replace: replace },
      when: example!=,
    }

message: |
  {{#if (or example generator)}}
  Edit those files as you like, then try: docketry new {{name}} "my first" --dry-run
  {{else}}
  Edit those two files as you like, then try: docketry new {{name}} "My first {{lowerCase (sentenceCase name)}}"
  {{/if}}
