import { once } from "node:events";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { parse } from "yaml";

export const BOT = 41;
export const JOB = "https://gitlab.example.test/shop/config/-/jobs/9";
const TOKEN = "comment-token";
const REQUEST = "/api/v4/projects/3/merge_requests/7";

/** GitLab, as far as the job uses it: an API on the loopback for one merge request, and a runner. */
export async function gitlab(repo, earlier = []) {
  const request = { sha: "", notes: earlier.map(([id, body], at) => ({ id: at + 1, author: { id }, body })) };
  const server = createServer(async (incoming, response) => {
    const [status, data] = await answer(request, incoming);
    response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(data));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  symlinkSync(repo.box.path(".git"), repo.box.path("../config.git"));

  return {
    notes: () => request.notes.map(({ author, body }) => [author.id, body]),
    /** The variables of the pipeline that a push to `branch` starts. A retry is given the same. */
    async pipeline(branch, { mergedResults = false } = {}) {
      request.sha = await repo.must(`git rev-parse ${branch}`);
      return {
        CI_API_V4_URL: `http://127.0.0.1:${server.address().port}/api/v4`,
        CI_PROJECT_ID: "3",
        CI_MERGE_REQUEST_PROJECT_ID: "3",
        CI_MERGE_REQUEST_PROJECT_URL: `file://${repo.box.home}/config`,
        CI_MERGE_REQUEST_IID: "7",
        CI_MERGE_REQUEST_DIFF_BASE_SHA: await repo.must(`git merge-base main ${branch}`),
        CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: mergedResults ? request.sha : "",
        CI_MERGE_REQUEST_TARGET_BRANCH_SHA: mergedResults ? await repo.must("git rev-parse main") : "",
        CI_COMMIT_SHA: mergedResults ? await repo.merge(branch) : request.sha,
        AGC_COMMENT_TOKEN: TOKEN,
      };
    },
    async run(pipeline, { origin, file = repo.box.read(".gitlab-ci.yml") } = {}) {
      const [[name, job]] = Object.entries(parse(file));
      const clone = await repo.checkOut(pipeline.CI_COMMIT_SHA, job.variables?.GIT_DEPTH ?? 20, origin);
      const variables = { ...pipeline, CI_JOB_NAME: name, CI_JOB_URL: JOB, CI_PROJECT_DIR: clone };
      const result = await repo.shell([...job.before_script, ...job.script].join("\n"), { cwd: clone, variables });
      const page = join(clone, job.artifacts.paths[0]);
      return { ...result, page: existsSync(page) ? readFileSync(page, "utf8") : undefined };
    },
  };
}

async function answer({ sha, notes }, incoming) {
  const { pathname, searchParams } = new URL(incoming.url, "http://127.0.0.1");
  const route = `${incoming.method} ${pathname}`;
  if (incoming.headers["private-token"] !== TOKEN) return [401, { message: "401 Unauthorized" }];
  if (route === "GET /api/v4/user") return [200, { id: BOT }];
  if (route === `GET ${REQUEST}`) return [200, { sha }];
  if (route === `GET ${REQUEST}/notes`) {
    const size = Math.min(Number(searchParams.get("per_page") ?? 20), 100);
    const start = (Number(searchParams.get("page") ?? 1) - 1) * size;
    return [200, (searchParams.get("sort") === "asc" ? notes : notes.toReversed()).slice(start, start + size)];
  }
  if (incoming.headers["content-type"] !== "application/json") return [400, { error: "body is missing" }];
  if (route === `POST ${REQUEST}/notes`) {
    notes.push({ id: notes.length + 1, author: { id: BOT }, body: (await json(incoming)).body });
    return [201, notes.at(-1)];
  }
  const note = notes.find(({ id }) => route === `PUT ${REQUEST}/notes/${id}`);
  if (note?.author.id !== BOT) return [note ? 403 : 404, {}];
  return [200, Object.assign(note, { body: (await json(incoming)).body })];
}
