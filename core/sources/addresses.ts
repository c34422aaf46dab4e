/** Whether git would look for it on this machine. `host:path` is short for ssh. */
export const isLocalAddress = (url: string) => /^file:/i.test(url) || !/^[^/]{2,}:/.test(url);

export const withoutCredentials = (url: string) => url.replace(/\/\/[^/]*@/, "//");

/** A submodule's address may be relative to that of the repository which holds it. */
export function submoduleAddress(url: string, parentUrl: string): string {
  if (!/^\.\.?\//.test(url)) return url;
  let [base, rest, separator] = [parentUrl.replace(/\/+$/, ""), url, "/"];
  for (let step = /^\.\.?\//.exec(rest); step; step = /^\.\.?\//.exec(rest)) {
    rest = rest.slice(step[0].length);
    const cut = Math.max(base.lastIndexOf("/"), base.includes("://") ? -1 : base.lastIndexOf(":"));
    if (step[0] === "../" && cut >= 0) [base, separator] = [base.slice(0, cut), base.charAt(cut)];
  }
  return base + separator + rest;
}
