import type { Answer } from "../../core/answer.ts";
import type { Compiler, Job } from "../../core/job.ts";
import type { AdmittedRequest, JobRequestInput } from "../../core/request.ts";
import { type Call, send } from "./http.ts";

export interface Access {
  keyRequired: boolean;
  key: string | null;
}

const json = async <Reply>(path: string, call?: Call): Promise<Reply> => (await send(path, call)).json();

const posting = (body: object): Call => ({
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify(body),
});

export const jobPath = (id: string) => `v1/jobs/${encodeURIComponent(id)}`;

export const api = {
  access: (key: string) => json<Access>("v1/access", { key }),
  compilers: () => json<Compiler[]>("v1/compilers"),
  submit: (request: JobRequestInput) => json<Job>("v1/jobs", posting(request)),
  request: (id: string) => json<AdmittedRequest>(`${jobPath(id)}/request`),
  cancel: (id: string) => json<Job>(jobPath(id), { method: "DELETE" }),
  share: (id: string) => json<{ url: string }>(`${jobPath(id)}/share`, { method: "PUT" }),
  unshare: (id: string) => send(`${jobPath(id)}/share`, { method: "DELETE" }),
  answer: (post: string, signal: AbortSignal) => json<Answer>("v1/answers", { ...posting({ post }), signal }),
  download: async (url: string) => (await send(url.replace(/^\//, ""))).blob(),

  /** The service does the unpacking, so an archive means here just what it means to the API. */
  async unpack(archive: Blob): Promise<AdmittedRequest> {
    const headers = { "content-type": "application/octet-stream" };
    const { id } = await json<Job>("v1/jobs?action=check", { method: "POST", headers, body: archive });
    try {
      return await api.request(id);
    } finally {
      // A job that cannot be erased expires like any other.
      await send(`${jobPath(id)}?purge=true`, { method: "DELETE" }).catch(() => {});
    }
  },
};
