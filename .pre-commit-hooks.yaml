# They install the wheel, whose build keeps to Cargo.lock; pre-commit's `rust` would not.
- id: desc-check
  name: desc check
  description: Run the opacity checks of every .des file.
  # A changed file may be imported by an unchanged one, so the whole repository is checked.
  entry: desc check
  args: [.]
  pass_filenames: false
  # A commit that only removes an imported file matches no pattern.
  always_run: true
  language: python

- id: desc-fmt
  name: desc fmt
  description: Format .des files.
  entry: desc fmt
  language: python
  files: (?i)\.des$
