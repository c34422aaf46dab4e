import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import type { LookupFunction } from "node:net";
import { Webhook as Signer } from "standardwebhooks";
import { version } from "../../core/installation.ts";
import type { Webhook } from "../../core/request.ts";
import { checkLiteral, guardedLookup } from "./destinations.ts";
import { addressesOf } from "./names.ts";

const ANSWER_WITHIN_MS = 15_000;

function lookupFor(owner: string, signal: AbortSignal): LookupFunction {
  return (hostname, _options, done) =>
    addressesOf(hostname, { owner, signal }).then(
      (found) => done(null, found),
      (error) => done(error, []),
    );
}

/** Posts one signed message, and gives the status of the answer. It follows no redirect, and reads no body. */
export async function deliver(
  { webhook, owner }: { webhook: Webhook; owner: string },
  id: string,
  body: string,
  networks: string[],
): Promise<number> {
  const url = new URL(webhook.url);
  checkLiteral(url, networks);
  const now = new Date();
  const headers = {
    "content-type": "application/json",
    "user-agent": `Fortyard/${version}`,
    "webhook-id": id,
    "webhook-timestamp": Math.floor(now.getTime() / 1000),
    "webhook-signature": new Signer(webhook.secret).sign(id, now, body),
  };
  const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
  const options = {
    method: "POST",
    headers,
    agent: false,
    lookup: guardedLookup(networks, lookupFor(owner, signal)),
    signal,
  };
  return new Promise((resolve, reject) => {
    (url.protocol === "https:" ? httpsRequest : httpRequest)(url, options, (response) => {
      resolve(response.statusCode ?? 0);
      response.destroy();
    })
      .on("error", (error) => reject(signal.aborted ? new Error(`no answer in ${ANSWER_WITHIN_MS / 1000} s`) : error))
      .end(body);
  });
}
