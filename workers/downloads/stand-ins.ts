/**
 * What stands in for the network in a sandbox. These catch a download where it is made, so they work whatever macros
 * lead up to it. Each looks its address up in the file `index`, and notes in the file `wanted` what is not there.
 * A line of `index` holds a kind, an address, a revision, a folder and a commit, and one of `wanted` the first three.
 */
import { SINGLE_FILE } from "../../fortran/downloads/downloads.ts";

/** Runs a command with the stand-ins in its way. */
const enter = (home: string) => `#!/bin/sh
if ! [ -e ${home}/curl.so ] && cc -shared -fPIC -o ${home}/curl.$$ ${home}/curl.c -ldl 2>/dev/null; then
  mv ${home}/curl.$$ ${home}/curl.so
fi
if [ -e ${home}/curl.so ]; then
  export LD_PRELOAD="${home}/curl.so\${LD_PRELOAD:+:$LD_PRELOAD}"
  export ASAN_OPTIONS="verify_asan_link_order=0\${ASAN_OPTIONS:+:$ASAN_OPTIONS}"
fi
if mkdir ${home}/real 2>/dev/null; then
  git=$(command -v git) && ln -s "$git" ${home}/real/git
  meson=$(command -v meson) && ln -s "$meson" ${home}/real/meson && cp ${home}/meson.py ${home}/bin/meson
fi
export PATH="${home}/bin:$PATH"
exec "$@"
`;

/** Prints the folder and the commit of a download, given its kind, address and revision. */
const locate = (home: string) => `#!/bin/sh
while IFS='\t' read -r kind url ref folder commit; do
  if [ "$kind" = "$1" ] && [ "$url" = "$2" ] && [ "$ref" = "$3" ]; then echo "${home}/$folder $commit"; exit 0; fi
done <${home}/index
printf '%s\\t%s\\t%s\\n' "$1" "$2" "$3" >>${home}/wanted
echo "fatal: jobs have no network, and this one was not given $2" >&2
exit 128
`;

/** A clone is a copy of one commit's files, with no history. It answers what CMake asks to see if it is up to date. */
const git = (home: string) => `#!/bin/sh
start=$PWD
real() {
  cd "$start" && unset LD_PRELOAD
  [ ! -e ${home}/real/git ] || exec ${home}/real/git "$@"
  if [ "$1" = --version ]; then echo "git version 2.39.0"; exit 0; fi
  echo "fatal: not a git repository" >&2
  exit 128
}

check_out() {
  found=$(${home}/locate git "$(cat .git/address)" "$1") || exit 128
  find . -mindepth 1 -maxdepth 1 ! -name .git -exec rm -rf {} +
  [ ! -d "\${found% *}" ] || cp -R "\${found% *}/." . || exit 128
  echo "\${found##* }" >.git/commit
  echo "$1" >.git/revision
}

command= first= second= ref=HEAD checkout=yes short= option= paths=
for word; do
  case $option in
    -C) cd "$word" || exit 128 ;;
    -b | --branch) [ "$command" != clone ] || ref=$word ;;
  esac
  if [ -n "$option" ]; then option=; continue; fi
  case $word in
    -C | -c | -b | -B | -o | -j | --branch | --config | --depth | --origin | --jobs | --filter) option=$word ;;
    --branch=*) ref=\${word#*=} ;;
    -n | --no-checkout) checkout= ;;
    --short*) short=yes ;;
    --) [ -n "$first" ] || paths=yes ;;
    -*) ;;
    *) if [ -z "$command" ]; then command=$word; elif [ -z "$first" ]; then first=$word; else second=$word; fi ;;
  esac
done

if [ "$command" = clone ] && [ -n "$first" ] && ! [ -e "\${first#file://}" ]; then
  folder=\${second:-$(basename "$first" .git)}
  if [ -n "$(ls -A "$folder" 2>/dev/null)" ]; then echo "fatal: '$folder' exists and is not empty" >&2; exit 128; fi
  [ -z "$checkout" ] || ${home}/locate git "$first" "$ref" >/dev/null || exit 128
  mkdir -p "$folder/.git" && cd "$folder" || exit 128
  printf '%s\\n' "$first" >.git/address
  [ -z "$checkout" ] || check_out "$ref"
  exit 0
fi

[ -e .git/address ] || real "$@"
[ ! -e .git/revision ] || ref=$(cat .git/revision)
case $command:$paths:$first in
  checkout:*:. | checkout::HEAD | reset:: | reset::HEAD) check_out "$ref" ;;
  checkout::?* | switch::?* | reset::?*) check_out "$first" ;;
  rev-parse::?*) if [ -n "$short" ]; then cut -c1-7 .git/commit; else cat .git/commit; fi ;;
  describe:*) if [ "$ref" = HEAD ]; then cut -c1-7 .git/commit; else echo "$ref"; fi ;;
  show-ref:* | fetch:* | submodule:* | status:* | config:* | clean:*) ;;
  *) real "$@" ;;
esac
`;

/** CMake and curl download through libcurl, which reads a file as readily. */
const curl = (home: string) => `#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { CURLOPT_URL = 10002, CURLE_FAILED_INIT = 2 };

static void locate(const char *url, char *place, size_t room) {
  char line[8192], address[2049], folder[65];
  int found = 0;
  FILE *file = fopen("${home}/index", "r");
  while (file && !found && fgets(line, sizeof line, file))
    found = sscanf(line, "file\\t%2048[^\\t]\\t-\\t%64s", address, folder) == 2 && !strcmp(address, url);
  if (file) fclose(file);
  snprintf(place, room, "file://${home}/%s/${SINGLE_FILE}", found ? folder : "absent");
  if (found || !(file = fopen("${home}/wanted", "a"))) return;
  fprintf(file, "file\\t%s\\t-\\n", url);
  fclose(file);
}

int curl_easy_setopt(void *handle, int option, ...) {
  int (*next)(void *, int, ...) = (int (*)(void *, int, ...))dlsym(RTLD_NEXT, "curl_easy_setopt");
  char place[256];
  va_list arguments;
  va_start(arguments, option);
  char *value = va_arg(arguments, char *);
  va_end(arguments);
  if (option == CURLOPT_URL && value && strstr(value, "://") && strncmp(value, "file:", 5)) {
    locate(value, place, sizeof place);
    value = place;
  }
  return next ? next(handle, option, value) : CURLE_FAILED_INIT;
}
`;

/** Meson's own way would try for half a minute, and clone a repository before it names the revision. It still checks hashes. */
const meson = (home: string) => `#!/usr/bin/python3
import os, runpy, subprocess
from mesonbuild.wrap import wrap

def get_file(self, url):
    found = subprocess.run(["${home}/locate", "file", url, "-"], stdout=subprocess.PIPE, text=True)
    if found.returncode:
        raise wrap.WrapException("could not get " + url)
    return self.get_data("file://" + found.stdout.split()[0] + "/${SINGLE_FILE}")

def get_git(self, *_):
    url, revision = self.wrap.get("url"), self.wrap.get("revision")
    revision = "HEAD" if revision.lower() == "head" else revision
    if subprocess.run(["${home}/bin/git", "clone", "--branch", revision, url, self.dirname]).returncode:
        raise wrap.WrapException("could not get " + url)

wrap.Resolver.get_data_with_backoff = get_file
wrap.Resolver.get_git = wrap.Resolver._get_git = get_git
runpy.run_path(os.path.realpath("${home}/real/meson"), run_name="__main__")
`;

/** By their paths below `home`, which is absolute. */
export const standIns = (home: string) => ({
  enter: enter(home),
  locate: locate(home),
  "bin/git": git(home),
  "curl.c": curl(home),
  "meson.py": meson(home),
});
