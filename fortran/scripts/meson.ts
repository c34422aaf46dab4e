/** What Meson says of a configured project, and how it judges a test. */
import { z } from "zod";
import { parseJson, text, texts } from "./json.ts";

const EXIT = { skipped: 77, hardError: 99 };
/** Meson gives it to every test that names none. It suits an idle machine, so the job's limit stands in for it. */
const USUAL_TIMEOUT = 30;

const TEST_OPTION = /^((build|enable|with)[-_])?(unit[-_]?)?test(s|ing)?$/i;

/** For `meson runpython`. Meson's own JSON leaves out which tests should fail, and the default test setup. */
export const TEST_LISTER = `import json, os, pickle, sys
from mesonbuild import build

folder, report = sys.argv[1:]
project = build.load(folder)
setup = project.test_setups.get(project.test_setup_default_name)

def describe(test):
    environment = test.env.get_env(setup.env.get_env(os.environ.copy()) if setup else os.environ.copy())
    return {
        "name": test.name,
        "project": test.project_name,
        "suites": test.suite,
        "command": test.fname + test.cmd_args,
        "environment": {name: value for name, value in environment.items() if os.environ.get(name) != value},
        "directory": test.workdir or folder,
        "timeout": test.timeout,
        "multiplier": setup.timeout_multiplier if setup else 1,
        "shouldFail": bool(getattr(test, "should_fail", False) or getattr(test, "expected_fail", False)),
        "exitCode": getattr(test, "expected_exitcode", None) or 0,
        "isParallel": test.is_parallel,
        "protocol": str(test.protocol),
    }

with open(os.path.join(folder, "meson-private", "meson_test_setup.dat"), "rb") as tests, open(report, "w") as out:
    excluded = getattr(setup, "exclude_suites", [])
    json.dump({"tests": [describe(test) for test in pickle.load(tests)], "excluded": excluded}, out)
`;

const test = z.object({
  name: z.string(),
  project: z.string(),
  suites: texts,
  command: texts,
  environment: z.record(z.string().regex(/^[^=\0]+$/), text),
  directory: text,
  timeout: z.number().nullable(),
  multiplier: z.number(),
  shouldFail: z.boolean(),
  exitCode: z.number(),
  isParallel: z.boolean(),
  protocol: z.string(),
});

const target = z.object({ name: z.string(), type: z.string(), filename: texts, subproject: z.string().nullish() });

export type MesonTest = z.infer<typeof test>;

/** `excluded` has the suites that the default test setup leaves out. */
export const parseMesonTests = (json: string) =>
  parseJson(z.object({ tests: z.array(test).max(10_000), excluded: texts }), json);

/** Reads intro-targets.json. The paths are absolute. */
export function parseMesonExecutables(json: string): { name: string; path: string }[] {
  return (parseJson(z.array(target), json) ?? []).flatMap(({ name, type, filename: [path], subproject }) =>
    type === "executable" && path && !subproject && /^\w/.test(name) ? { name, path } : [],
  );
}

/** Reads intro-buildoptions.json, and gives the project's own option that plainly turns its tests on. */
export function testOptionIn(json: string): { name: string; value: string } | undefined {
  const options =
    parseJson(z.array(z.object({ name: z.string(), section: z.string(), value: z.unknown() })), json) ?? [];
  const off = options.find(
    ({ name, section, value }) =>
      section === "user" && TEST_OPTION.test(name) && (value === false || value === "disabled"),
  );
  return off && { name: off.name, value: off.value === false ? "true" : "enabled" };
}

/** As `meson test --suite` takes them: by the suite's name, the project's, or both. */
export const labelsOf = ({ suites, project }: MesonTest) => [
  ...new Set([project, ...suites.flatMap((suite) => [suite, suite.slice(suite.indexOf(":") + 1)])]),
];

export function secondsOf({ timeout, multiplier }: MesonTest): number | undefined {
  const seconds = (timeout ?? 0) * multiplier;
  return timeout !== USUAL_TIMEOUT && seconds > 0 ? seconds : undefined;
}

/** `failed` with no reason means that the exit code or signal says it all. */
export type Ending = { outcome: "passed" | "skipped" | "failed"; reason?: string };

function endingOfTap(stdout: string): Ending {
  const lines = stdout.split("\n").map((line) => line.slice(0, 500).trimEnd());
  const results = lines.filter((line) => /^(not )?ok\b/.test(line));
  const isFailure = (line: string) => line.startsWith("not") !== /# ?todo/i.test(line);
  const failure = results.find(isFailure) ?? lines.find((line) => line.startsWith("Bail out!"));
  if (failure) return { outcome: "failed", reason: `The test printed ${JSON.stringify(failure)}.` };
  const planned = Number(lines.map((line) => line.match(/^1\.\.(\d+)/)?.[1]).find(Boolean) ?? results.length);
  if (planned !== results.length)
    return { outcome: "failed", reason: `The test planned ${planned} results, and gave ${results.length}.` };
  return { outcome: results.every((line) => /# ?skip/i.test(line)) ? "skipped" : "passed" };
}

/** `exitCode` is null after a signal, which for Meson is a failure like any other. */
export function endingOf(
  { shouldFail, protocol, exitCode: wanted }: MesonTest,
  exitCode: number | null,
  stdout: string,
): Ending {
  const isTap = protocol === "tap";
  if (!isTap && exitCode === EXIT.skipped) return { outcome: "skipped" };
  if (!isTap && exitCode === EXIT.hardError) return { outcome: "failed" };
  const otherCode: Ending = { outcome: "failed", reason: wanted ? `Expected exit code ${wanted}.` : undefined };
  const ending: Ending = exitCode !== wanted ? otherCode : isTap ? endingOfTap(stdout) : { outcome: "passed" };
  if (!shouldFail || ending.outcome === "skipped") return ending;
  return ending.outcome === "failed"
    ? { outcome: "passed" }
    : { outcome: "failed", reason: "The test is marked should_fail, but it passed." };
}
