// Stands in for `gh api` on the comments of pull request 7 of shop/config, which it keeps in $HOME/comments.json.
const { execFileSync } = require("node:child_process");
const { readFileSync, writeFileSync } = require("node:fs");
const { parseArgs } = require("node:util");

const PAGE = 30;
const LONGEST = 65_536;
const BOT = "github-actions[bot]";
const STORE = `${process.env.HOME}/comments.json`;

const [text, flag] = [{ type: "string" }, { type: "boolean" }];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { method: text, jq: text, field: text, paginate: flag, silent: flag },
});
const request = `${values.method ?? "GET"} ${positionals.join(" ")}`;
const comments = JSON.parse(readFileSync(STORE, "utf8"));

function refuse(reason) {
  console.error(`gh: ${reason}: ${request}`);
  process.exit(1);
}

function write(comment) {
  if (process.env.GH_TOKEN !== "may-write") refuse("HTTP 403");
  if (values.field !== "body=@-") refuse("HTTP 422, no body");
  comment.body = readFileSync(0, "utf8");
  if (comment.body.length > LONGEST) refuse("HTTP 422, too long");
  writeFileSync(STORE, JSON.stringify(comments));
}

if (!process.env.GH_TOKEN) refuse("no token");
if (request === "GET api repos/shop/config/issues/7/comments") {
  // gh filters each page on its own.
  for (let at = 0; at === 0 || (values.paginate && at < comments.length); at += PAGE)
    process.stdout.write(
      execFileSync("jq", ["-r", values.jq], { input: JSON.stringify(comments.slice(at, at + PAGE)) }),
    );
} else if (request === "POST api repos/shop/config/issues/7/comments") {
  comments.push({ id: comments.length + 1, user: { login: BOT } });
  write(comments.at(-1));
} else {
  write(
    comments.find(({ id }) => request === `PATCH api repos/shop/config/issues/comments/${id}`) ?? refuse("HTTP 404"),
  );
}
