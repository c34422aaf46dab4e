import type { LookupAddress } from "node:dns";
import { lookup, Resolver } from "node:dns/promises";
import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { codeOf } from "../../core/errors.ts";
import { Rota } from "../../core/rota.ts";

/** Node has two threads for the system's look-ups, and cannot abort one. Strangers' names must leave one free for Redis's. */
const systemTurns = new Rota(1, 1);

async function inHostsFile(name: string): Promise<string[]> {
  const lines = (await readFile("/etc/hosts", "utf8").catch(() => "")).toLowerCase().split("\n");
  return lines.flatMap((line) => {
    const [address = "", ...names] = line.replace(/#.*/, "").trim().split(/\s+/);
    return isIP(address) && names.includes(name) ? address : [];
  });
}

/** None, if the servers know no such name. It throws if they do not say. */
async function inDns(name: string, signal: AbortSignal, servers?: string[]): Promise<string[]> {
  const resolver = new Resolver();
  if (servers) resolver.setServers(servers);
  signal.throwIfAborted();
  signal.addEventListener("abort", () => resolver.cancel());
  const answers = await Promise.allSettled([resolver.resolve4(name), resolver.resolve6(name)]);
  const found = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
  const [first] = answers;
  const isUnanswered = first.status === "rejected" && /^E(TIMEOUT|CANCELLED)$/.test(codeOf(first.reason) ?? "");
  if (found.length === 0 && isUnanswered) throw first.reason;
  return found;
}

/**
 * A name's addresses, found so that one whose servers never answer holds up no other. Only a name that neither the
 * hosts file nor DNS knows as it stands, such as one that needs a search domain, waits its turn for the system's look-up.
 */
export async function addressesOf(
  name: string,
  { owner, signal, servers }: { owner: string; signal: AbortSignal; servers?: string[] },
): Promise<LookupAddress[]> {
  const listed = await inHostsFile(name);
  const found = listed.length > 0 ? listed : await inDns(name, signal, servers);
  if (found.length > 0) return found.map((address) => ({ address, family: isIP(address) }));
  return systemTurns.take(owner, () => lookup(name, { all: true }), signal);
}
