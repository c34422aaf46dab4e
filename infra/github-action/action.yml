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
  kind:
    description: How to build the project, such as cmake, meson or fpm. By default that is detected.
  root:
    description: The folder, within the path, where the build starts.
  exclude:
    description: Files to leave out, as globs, one on each line.
  tests:
    description: The names of the tests to run, as globs, one on each line.
  exclude-tests:
    description: The names of tests not to run, as globs, one on each line.
  label:
    description: The labels or suites of the tests to run, one on each line.
  exclude-label:
    description: The labels or suites of tests not to run, one on each line.
  require-tests:
    description: Whether running no test is a failure. By default it is if the project shows signs of tests.
  ranks:
    description: MPI ranks, or coarray images.
  coverage:
    description: Where to write line coverage as lcov. It needs gfortran.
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
