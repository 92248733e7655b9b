/** Some legal DOT crashes Graphviz or loses edges. The panel's Graphviz must lay out all of ours. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { after, test } from "node:test";
import { instance } from "@viz-js/viz";
import { given, Sandbox } from "./sandbox";

const sandbox = new Sandbox();
after(() => sandbox.remove());

/** Labelled edges between many classes are what it trips on. */
const TANGLES = [
  `assume g(h(c, a, d), g(d, c)) = car(c) and cons(car(c), c) = e and e = cons(a, f(b))
   assume g(cons(c, e), car(b)) = f(e) and cons(h(a, b, c), h(e, c, c)) = cons(g(d, c), f(b))
   assume e != a and car(cons(b, c)) = b and car(h(b, e, c)) = g(h(d, c, c), g(a, b))
   assume f(b) = f(f(a))
   goal it: f(g(a, d)) = h(car(d), f(a), g(a, b))`,
  `assume f(a) = f(d) and f(g(c, e)) = g(h(b, c, c), f(c))
   goal it: h(h(b, b, b), f(c), g(b, e)) = car(d)`,
  `assume car(x) = car(y) and cdr(x) = cdr(y) and not atom(x) and not atom(y)
   goal it: f(x) = f(y)`,
  `assume distinct(a, b, c, d) and f(a) = b and f(b) = c and f(c) = d
   goal it: f(d) = a`,
];

test("tangled graphs are laid out whole, in both directions", async () => {
  const viz = await instance();
  for (const text of TANGLES) {
    const command = ["graph", sandbox.write("a.eq", text), "it"];
    const { stdout, stderr } = spawnSync(given("CCLSP"), command, { encoding: "utf8" });
    assert.match(stdout, /digraph/, stderr);
    for (const rankdir of ["TB", "LR"]) {
      const { output, errors } = viz.render(stdout, {
        format: "svg",
        graphAttributes: { rankdir },
      });
      assert.deepEqual(
        errors.filter(({ level }) => level === "error"),
        [],
        text,
      );
      assert.equal(
        output?.match(/class="edge/g)?.length,
        stdout.match(/^ *n\d+ -> /gm)?.length,
        text,
      );
    }
  }
});
