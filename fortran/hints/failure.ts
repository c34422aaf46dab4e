import type { Diagnostic, ProjectKind } from "../../core/job.ts";
import type { JobRequest } from "../../core/request.ts";
import type { Stock } from "../libraries/absence.ts";
import type { Project } from "../project.ts";
import type { SourceForm } from "../source/kinds.ts";
import type { Listing } from "../source/listing.ts";

/** A line of Fortran at which something failed. */
export interface Site {
  path: string;
  form: SourceForm;
  listing: Listing;
  line: number;
  text: string;
}

/** How a job is built. */
export interface Setting {
  project: Project;
  kind: ProjectKind;
  request: Pick<JobRequest, "profile" | "flags" | "variables">;
  stock: Stock;
  /** The run-time checks that Fortyard has turned on. */
  addedChecks?: "all" | "bounds";
  /** The procedures outside any module, as far as they are known. */
  externals: Set<string>;
  /** Whether the request's flags or the project's build files hold this. */
  mentions(pattern: RegExp): boolean;
}

/** A diagnostic or a run's fault, with what is known around it. */
export interface Failure extends Setting, Pick<Diagnostic, "message" | "symbol"> {
  site?: Site;
  run?: { stdin: Buffer; stderr: string };
}

export interface Hint {
  /** Errors of the build, its warnings too, or faults of a run. */
  on: "errors" | "diagnostics" | "faults";
  /** Matches the message of a tool or a runtime. */
  when: RegExp;
  /** Nothing, unless the evidence bears the cause out. `named` is the first group of `when` that matched. */
  cure(failure: Failure, named: string): string | undefined;
}
