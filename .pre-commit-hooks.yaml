- id: entail-check
  name: entail check
  description: Find syntax errors and conflicts in rule bases and feature models.
  entry: entail check
  language: python
  files: '\.(kb|uvl)$|(^|/)model\.xml$'
  # One run gets all the files, as --let and --output need.
  require_serial: true
