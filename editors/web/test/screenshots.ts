/** Takes pictures of the built playground into a folder. playground.png is the manual's. */

import * as path from "node:path";
import { Site } from "./site";
import { Visitor } from "./visitor";

const FOLDER = path.resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? "");
const SCREENS = { wide: { width: 1280, height: 800 }, narrow: { width: 320, height: 640 } };

async function takeAll(user: Visitor): Promise<void> {
  const { page } = user;
  for (const [screen, size] of Object.entries(SCREENS)) {
    async function take(scene: string): Promise<void> {
      for (const colorScheme of ["dark", "light"] as const) {
        await page.emulateMedia({ colorScheme });
        await page.screenshot({ path: path.join(FOLDER, `${scene}-${screen}-${colorScheme}.png`) });
      }
    }
    await page.setViewportSize(size);
    await user.go("#example=tour.eq");
    await user.sees("#status", "2 hold, 1 fails");
    if (screen === "narrow") await page.click("#toggle");
    await page.click("#graph-tab");
    await user.sees("#graph", /f/);
    await user.word(9, "f").click();
    await user.sees(".same-class", /f/);
    await user.press("Control+i");
    await user.sees(".hover", /Class/);
    await take("graph");
    await user.press("Escape");
    if (screen === "wide") await page.screenshot({ path: path.join(FOLDER, "playground.png") });
    await page.click("#explanation-tab");
    await user.choose("New file");
    await user.append("f(a,b) = a ∧ f(f(a,b),b) ≠ a");
    await user.press("Control+.");
    await user.sees(".fixes .chosen", /unsat/);
    await take("fixes");
    await user.button("Open").click();
    await take("files");
    await user.press("Escape");
  }
}

async function main(): Promise<void> {
  const site = new Site();
  await site.start();
  await takeAll(await Visitor.arrive(site)).finally(() => site.stop());
}

void main();
