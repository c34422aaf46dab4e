# Builds and tests Fortran on a Fortyard service. A job extends .fortyard; docs/ci.md lists the variables.
.fortyard:
  image: node:22
  interruptible: true
  variables:
    FORTYARD_JUNIT: fortyard-junit.xml
    FORTYARD_CODE_QUALITY: fortyard-code-quality.json
    FORTYARD_RETRY_SECONDS: "120"
  script:
    # Fortyard is fetched to a folder outside the project, so that it is not sent along as source.
    - |
      fortyard="${FORTYARD_SOURCE:?must be the git address of Fortyard, or a folder that holds a checkout}"
      if [ ! -f "$fortyard/infra/bootstrap.mjs" ]; then
        fortyard="$(mktemp -d)"
        trap 'rm -rf "$fortyard"' EXIT
        git init --quiet "$fortyard"
        # A private repository needs the job's token. git offers it to this GitLab alone, and never prints it.
        if [ -n "${CI_SERVER_URL:-}" ]; then
          git -C "$fortyard" config "credential.$CI_SERVER_URL.helper" \
            '!token() { echo username=gitlab-ci-token; echo "password=$CI_JOB_TOKEN"; }; token'
        fi
        GIT_TERMINAL_PROMPT=0 git -C "$fortyard" fetch --quiet --depth 1 -- "$FORTYARD_SOURCE" "${FORTYARD_REF:-HEAD}"
        git -C "$fortyard" checkout --quiet FETCH_HEAD
      fi
    - env -u FORTYARD_API_KEY node "$fortyard/infra/bootstrap.mjs"
    - node "$fortyard/dist/cli/ci/step.js"
  # With FORTYARD_COVERAGE set, GitLab takes the total from this line of the log.
  coverage: '/^Coverage: \d+\.\d%/'
  artifacts:
    when: always
    reports:
      junit: $FORTYARD_JUNIT
      codequality: $FORTYARD_CODE_QUALITY
