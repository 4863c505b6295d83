site_name: entail
site_description: Propositional entailment and knowledge-base reasoning
use_directory_urls: false  # Links then work when the site is opened from disk.
hooks: [.ci/site_hooks.py]
watch: [README.md, CONTRIBUTING.md, cnf, solvers, kb]

theme:
  name: material
  font: false  # The default fonts would be loaded from the network.
  features: [content.code.copy, navigation.footer, navigation.sections, toc.follow]
extra_css: [site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences
  - admonition
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [.ci/site_signatures.py]
            heading_level: 3
            docstring_style: google
            docstring_section_style: list
            docstring_options:
              returns_multiple_items: false
              returns_named_value: false
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            line_length: 80

nav:
  - Home: index.md
  - installing.md
  - Five minutes:
      - For a student: tutorial.md
      - For a teacher: teaching.md
      - For an engineer: engineering.md
  - Logic:
      - syntax.md
      - schemas.md
      - exercises.md
      - explanations.md
      - proofs.md
  - Rule bases:
      - feature-models.md
      - configurations.md
      - Counting: counting.md
      - optimizing.md
      - ci.md
  - Interfaces:
      - commands.md
      - library.md
      - Workbench: workbench.md
  - SAT solving:
      - solvers.md
      - Many cores: parallel.md
  - Reference:
      - Contents: reference/README.md
      - Commands: reference/commands.md
      - REPL commands: reference/repl.md
      - reference/repl-input.md
      - kb: reference/kb.md
      - cnf: reference/cnf.md
      - solvers: reference/solvers.md
      - reference/python.md
      - JSON API: reference/json-api.md
      - reference/input.md
      - Schemas: reference/schemas.md
      - reference/proof-files.md
      - reference/feature-formats.md
      - reference/configuration-files.md
      - reference/solver-formats.md
      - reference/output.md
      - reference/solver-options.md
      - reference/parallel.md
      - reference/limits.md
      - reference/compatibility.md
  - Project:
      - performance.md
      - architecture.md
      - contributing.md
