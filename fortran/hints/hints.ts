import type { Diagnostic, Fault, Place } from "../../core/job.ts";
import { projectPath } from "../../core/paths.ts";
import type { JobRequest } from "../../core/request.ts";
import type { Locator } from "../diagnostics/locator.ts";
import type { Stock } from "../libraries/absence.ts";
import type { BuildPlan } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import { buildFileText } from "../scripts/build-files.ts";
import { kindOf } from "../source/kinds.ts";
import type { Dialect } from "../toolchains/toolchain.ts";
import type { Failure, Hint, Setting, Site } from "./failure.ts";
import { HINTS } from "./table.ts";

/** Messages and streams may be huge, and what a hint needs is at the start of one and the end of the other. */
const MOST_CHARACTERS = { message: 2000, stderr: 16_000 };

function addedChecks({ profile, flags }: JobRequest, plan: BuildPlan, dialect: Dialect): Setting["addedChecks"] {
  const askedFor = flags.some((flag) => /^-(fcheck|fbounds-check|check)/.test(flag));
  if (profile !== "debug" || askedFor || dialect.unchecked || ("ownFlags" in plan && plan.ownFlags)) return undefined;
  return plan.kind === "plain" ? "all" : "bounds";
}

/** Gives one job's diagnostics and faults their hints. */
export class Hints {
  private readonly setting: Setting;
  private readonly mentioned = new Map<RegExp, boolean>();

  constructor(
    project: Project,
    request: JobRequest,
    private readonly plan: BuildPlan,
    dialect: Dialect,
    stock: Stock,
    private readonly locator: Locator,
  ) {
    const sources = "steps" in plan ? plan.steps.map(({ source }) => source) : [];
    this.setting = {
      ...{ project, request, kind: plan.kind, stock },
      addedChecks: addedChecks(request, plan, dialect),
      externals: new Set(sources.flatMap(({ externals }) => externals.map(({ name }) => name))),
      mentions: (pattern) => this.mentions(pattern),
    };
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    if (diagnostic.hint || diagnostic.severity === "note") return diagnostic;
    const isError = diagnostic.severity === "error";
    return this.hinted(diagnostic, ({ on }) => on === "diagnostics" || (isError && on === "errors"));
  }

  /** `cause` is the runtime's message, where a script has hidden it from the fault. */
  fault(fault: Fault, { stdin, stderr }: NonNullable<Failure["run"]>, cause = fault.message): Fault {
    const run = { stdin, stderr: stderr.slice(-MOST_CHARACTERS.stderr) };
    return { ...this.hinted({ ...fault, message: cause }, ({ on }) => on === "faults", run), message: fault.message };
  }

  private hinted<Problem extends Diagnostic | Fault>(
    problem: Problem,
    fits: (hint: Hint) => boolean,
    run?: Failure["run"],
  ): Problem {
    const message = problem.message.slice(0, MOST_CHARACTERS.message);
    const failure: Failure = { ...this.setting, message, site: this.siteOf(problem), run };
    for (const { when, cure } of HINTS.filter(fits)) {
      const match = message.match(when);
      const hint = match && cure(failure, match.slice(1).find(Boolean) ?? "");
      if (hint) return { ...problem, hint };
    }
    return problem;
  }

  private siteOf({ file, line }: Place): Site | undefined {
    const { project } = this.setting;
    const path = projectPath(file ?? "");
    if (!line || !project.has(path)) return undefined;
    const kind = kindOf(path);
    // Under a script, nothing says in which form an included file is read.
    const isKnown = kind ? kind.language === "fortran" : "steps" in this.plan;
    const form = isKnown ? (project.formOf(path) ?? kind?.form) : undefined;
    const listing = form && this.locator.listing(path);
    return form && listing && { path, form, listing, line, text: listing.lines[line - 1] ?? "" };
  }

  private mentions(pattern: RegExp): boolean {
    const { project, request } = this.setting;
    if (!this.mentioned.has(pattern)) {
      const scripts = this.plan.kind === "plain" ? [] : buildFileText(project).map(({ text }) => text);
      const texts = [...request.flags, ...Object.values(request.variables), ...scripts];
      this.mentioned.set(
        pattern,
        texts.some((text) => pattern.test(` ${text}`)),
      );
    }
    return this.mentioned.get(pattern) === true;
  }
}
