/** The built-in server beside the native one that the argument names, from opening a file to done. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { type Message, StreamMessageReader } from "vscode-jsonrpc/node";
import { Client, underNode } from "./embeddedClient";
import { hardGoal } from "./samples";

const ROUNDS = 5;
const KERNELS = process.env.CCLSP_KERNELS ?? "";
const steps = [...Array(500).keys()].flatMap((n) =>
  ["x", "y"].map((v) => `assume ${v}${n + 1} = f(${v}${n}, g(${v}${n >> 1}))\n`),
);
const FILES = {
  "examples/compiler.eq": readFileSync("../../examples/compiler.eq", "utf8"),
  "examples/quantifiers.eq": readFileSync("../../examples/quantifiers.eq", "utf8"),
  "1,000 lines": `assume x0 = y0\n${steps.join("")}goal x500 = y500\n`,
  "Seven pigeons": hardGoal(6),
  ...Object.fromEntries(
    (KERNELS ? readdirSync(KERNELS) : [])
      .filter((name) => /-large(-wrong)?\.eq$/.test(name))
      .map((name) => [name, readFileSync(path.join(KERNELS, name), "utf8")]),
  ),
};

function native(): Promise<Client> {
  const program = path.resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? ".venv/bin/cclsp");
  const server = spawn(program, ["serve"]);
  const client = new Client(
    (text) => server.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`),
    () => Promise.resolve(server.kill()),
  );
  new StreamMessageReader(server.stdout).listen((it: Message) => client.hear(JSON.stringify(it)));
  return Promise.resolve(client);
}

async function check(client: Client, text: string, expected = "holds"): Promise<void> {
  const uri = client.open(text);
  assert((await client.verdicts(uri)).every((status) => status === expected));
  client.close(uri);
}

async function started(start: () => Promise<Client>): Promise<Client> {
  const client = await start();
  await client.initialize({ timeout: 1000 });
  await check(client, "goal a = a\n");
  return client;
}

/** Prints the medians of two tasks, which take turns after a round each to warm up. */
async function compare(name: string, tasks: (() => Promise<unknown>)[]): Promise<void> {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [side, task] of tasks.entries()) {
      const began = performance.now();
      await task();
      if (round > 0) times[side]?.push(performance.now() - began);
    }
  }
  const [ours = NaN, other = NaN] = times.map((all) => all.sort((a, b) => a - b)[ROUNDS >> 1]);
  const ratio = (ours / other).toFixed(1);
  console.log(`| ${name} | ${ours.toFixed(0)} ms | ${other.toFixed(0)} ms | ${ratio} |`);
}

async function main(): Promise<void> {
  console.log("| | Built-in | Native | Ratio |\n|---|---|---|---|");
  await compare(
    "Start, to a first verdict",
    [underNode, native].map((start) => async () => (await started(start)).stop()),
  );
  const clients = [await started(underNode), await started(native)];
  for (const [name, text] of Object.entries(FILES)) {
    const expected = name.includes("wrong") ? "fails" : "holds";
    await compare(
      name,
      clients.map((client) => () => check(client, text, expected)),
    );
  }
  for (const client of clients) await client.stop();
}

void main();
