/** A temporary folder of files and programs, and what the Makefile tells the tests. */

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

export function given(name: "CCLSP" | "CCLSP_EDITORS" | "CCLSP_VSIX"): string {
  const value = process.env[name];
  assert(value, `${name} is not set: run make test-editors`);
  return value;
}

export class Sandbox {
  private readonly root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "cclsp-")));

  path(name: string): string {
    return path.join(this.root, name);
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  write(name: string, text: string): string {
    fs.writeFileSync(this.prepare(name), text);
    return this.path(name);
  }

  /** A shell script, which notes that it ran. */
  script(name: string, body: string): string {
    const program = this.write(name, `#!/bin/sh\necho >>'${this.path(name)}.ran'\n${body}\n`);
    fs.chmodSync(program, 0o755);
    return program;
  }

  /** The real server under another name. It notes its process id, and halts if NAME.halt exists. */
  server(name: string): string {
    const note = `echo $$ >'${this.path(name)}.pid'`;
    const halt = `[ ! -e '${this.path(name)}.halt' ] || kill -STOP $$`;
    const start = `PATH='${process.env.PATH ?? ""}' exec '${given("CCLSP")}' "$@"`;
    return this.script(name, `if [ "$1" = serve ]; then ${note}; ${halt}; fi\n${start}`);
  }

  serverProcess(name: string): number {
    const id = Number(fs.readFileSync(this.path(`${name}.pid`), "utf8"));
    assert(id > 0, "the id is still being written");
    return id;
  }

  /** How often a script has run. */
  runs(name: string): number {
    return fs.statSync(this.path(`${name}.ran`), { throwIfNoEntry: false })?.size ?? 0;
  }

  link(name: string, target: string): void {
    fs.symlinkSync(target, this.prepare(name));
  }

  remove(name = ""): void {
    fs.rmSync(this.path(name), { recursive: true, force: true, maxRetries: 10 });
  }

  private prepare(name: string): string {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    this.remove(name);
    return this.path(name);
  }
}
