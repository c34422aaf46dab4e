import { join } from "node:path";
import { extract } from "../bot/post/extract.ts";
import { packageRoot } from "../core/installation.ts";
import { AWKWARD, awkwardPost } from "./awkward-posts.ts";
import { newProgram, runOnService } from "./programs.ts";
import { type Benchmark, check, median, type Rig, type Row, ratioRow, timed } from "./rig.ts";
import { postsIn } from "./scoring.ts";

const ROUNDS = 3;
const KIB = 1024;

function readingMs(unit: string, bytes: number): number {
  const post = awkwardPost(unit, bytes);
  const times = Array.from({ length: ROUNDS }, () => {
    const start = process.cpuUsage();
    extract(post);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

/** Four times the text takes 4 × if reading is linear, and 16 × if it is quadratic. */
function linearity(): Row {
  const pairs = AWKWARD.map((unit) => ({ unit, small: readingMs(unit, 64 * KIB), large: readingMs(unit, 256 * KIB) }));
  const [worst] = pairs.filter(({ large }) => large > 20).sort((a, b) => b.large / b.small - a.large / a.small);
  const work = `Reading 256 KiB / 64 KiB, the worst of ${AWKWARD.length} awkward posts (${JSON.stringify(worst?.unit.slice(0, 20))})`;
  return ratioRow(work, [worst?.large ?? 0], [worst?.small ?? 1], 8);
}

/** A comment in the code keeps every round out of the build cache. */
const unseen = (post: string, round: number) =>
  post.replace(/^([ \t]*(?:end\b|implicit none)[\w \t]*)$/gim, `$1 ! ${round}`);

async function answering(rig: Rig): Promise<Row> {
  const posts = postsIn(process.env.POSTS ?? join(packageRoot, "examples/posts"));
  const [jobs, answers]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, post } of posts) {
      jobs.push(await timed(() => runOnService(rig, newProgram(), 1)));
      const answer = async () => {
        const { outcome, reproductions } = await rig.client.answer({
          post: unseen(post, round),
          compilers: ["gfortran"],
        });
        check(outcome === "no_code" || reproductions.length === 1, "a post was not built", name);
      };
      answers.push(await timed(answer));
    }
  }
  check(median(answers) > 0, "there are no posts", posts);
  return ratioRow(`An answer on one compiler, over ${posts.length} posts / a small job`, answers, jobs, 8);
}

export const answers: Benchmark = async (rig) => [await answering(rig), linearity()];
