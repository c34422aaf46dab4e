import { get as httpGet, type IncomingMessage } from "node:http";
import { get as httpsGet } from "node:https";
import { codeOf, messageOf } from "../errors.ts";
import { Refusal } from "../problem.ts";
import { quote } from "../request.ts";
import { withoutCredentials } from "./addresses.ts";
import type { GitPolicy } from "./git.ts";
import { allowedGitUrl } from "./git-hosts.ts";

const MOST_REDIRECTS = 10;

function ask(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
  const get = url.protocol === "https:" ? httpsGet : httpGet;
  return new Promise((resolve, reject) => {
    get(url, { signal, headers: { "user-agent": "fortyard" } }, resolve).on("error", reject);
  });
}

/** The bytes at an address. A server follows a redirect only to a listed host. Whatever stands in the way is a `Refusal`. */
export async function fetchWebFile(address: string, { hosts, quota, signal }: GitPolicy): Promise<Buffer> {
  const refuse = (cause: string) =>
    new Refusal(422, `The file ${quote(withoutCredentials(address))} ${cause}.`, { cure: "Check the address." });
  try {
    for (let [url, hops] = [new URL(address), 0]; hops <= MOST_REDIRECTS; hops++) {
      if (url.protocol !== "https:" && url.protocol !== "http:") throw refuse("is not at an https or http address");
      const allowed = hosts && allowedGitUrl(url.href, hosts);
      if (allowed && "fault" in allowed) throw refuse(allowed.fault);
      const response = await ask(url, signal);
      const { statusCode = 500, headers } = response;
      if (statusCode === 200) return await quota.read(response);
      response.destroy();
      if (statusCode >= 400 || !headers.location) throw refuse(`could not be fetched: status ${statusCode}`);
      const next = new URL(headers.location, url);
      if (url.protocol === "https:" && next.protocol !== "https:") throw refuse("redirects to an address without TLS");
      url = next;
    }
    throw refuse(`redirects more than ${MOST_REDIRECTS} times`);
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof Refusal ? error : refuse(`could not be fetched: ${codeOf(error) ?? messageOf(error)}`);
  }
}
