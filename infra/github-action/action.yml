name: Fortyard
description: Build and test Fortran on a Fortyard service, with several compilers and none on the runner.
branding:
  icon: check-circle
  color: purple
inputs:
  url:
    description: The address of the service.
    required: true
  api-key:
    description: The key, if the service wants one. Take it from a secret.
  compiler:
    description: Compilers, with commas. The default is gfortran.
  path:
    description: The project's folder, or files and folders, one on each line.
    default: .
  command:
    description: test, check, build or run.
    default: test
  profile:
    description: debug, which is the default and turns run-time checks on; release; or project, which adds no flags.
  flags:
    description: Compiler flags, separated by spaces.
  junit:
    description: Where to write JUnit XML.
  sarif:
    description: Where to write SARIF.
  baseline:
    description: Timings to compare with.
  save-baseline:
    description: Where to write the timings.
  fail-on-slowdown:
    description: Whether a run that is slower than the baseline fails the step.
    default: "false"
  retry-seconds:
    description: How long the service may be away or busy.
    default: "120"
  options:
    description: Further options of the command. Quotes group words, and nothing is expanded.
runs:
  using: node24
  main: main.mjs
