/** The texts that an address can name: an example, a shared text or an empty file. */

import type { Content } from "./drafts";
import { Refusal, type Source, sourceOf, withoutPunctuation } from "./links";

/** From the build: the tour, and then examples/. */
declare const EXAMPLE_FILES: [Source, ...Source[]];

const asExample = (source: Source): Content => ({ ...source, origin: `example ${source.name}` });

export const TOUR = asExample(EXAMPLE_FILES[0]);
export const EXAMPLES = EXAMPLE_FILES.map(asExample);
export const BLANK: Content = { name: "untitled.eq", text: "" };

export async function linked(fragment: string): Promise<Content> {
  const fields = new URLSearchParams(fragment);
  if (withoutPunctuation([...fields.keys()].join("&")) === "new") return BLANK;
  const name = fields.get("example");
  if (name === null) {
    const source = await sourceOf(fragment);
    return { ...source, origin: `link ${fingerprint(source.text)}` };
  }
  const example = EXAMPLES.find((each) => each.name === withoutPunctuation(name));
  if (!example) throw new Refusal("This link names an example that the playground does not have.");
  return example;
}

/** FNV-1a. A page that comes by plain HTTP has none of the browser's digests. */
function fingerprint(text: string): number {
  const mix = (hash: number, byte: number) => Math.imul(hash ^ byte, 0x01000193);
  return new TextEncoder().encode(text).reduce(mix, 0x811c9dc5) >>> 0;
}
