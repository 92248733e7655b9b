- id: cclsp-check
  name: cclsp check
  description: Check that every claim in the .eq files holds.
  entry: cclsp check
  language: python
  files: (?i)\.eq$
  # cclsp runs its own workers, and prints one summary.
  require_serial: true
- id: cclsp-fmt
  name: cclsp fmt
  description: Format the .eq files.
  entry: cclsp fmt
  language: python
  files: (?i)\.eq$
  require_serial: true
