/** A text in a link's fragment. Links outlive releases: docs/playground.md gives the format. */

import { fromBase64, toBase64 } from "./bytes";

export interface Source {
  name: string;
  text: string;
}

export const LONGEST_LINK = 100_000;
export const LARGEST_TEXT = 1_000_000;

/** Its message is for the user. */
export class Refusal extends Error {}

const TOO_LONG = `a link may have ${LONGEST_LINK.toLocaleString("en")} characters, and hold 1 MB of text`;

export async function fragmentOf({ name, text }: Source): Promise<string> {
  const plain = new Blob([text]);
  const packed = await new Response(
    plain.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const eq = toBase64(new Uint8Array(packed))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  const fragment = new URLSearchParams({ name, eq }).toString();
  if (plain.size <= LARGEST_TEXT && fragment.length <= LONGEST_LINK) return fragment;
  throw new Refusal(`This text is too large to share: ${TOO_LONG}. Download it instead.`);
}

export async function sourceOf(fragment: string): Promise<Source> {
  const tooLarge = new Refusal(`This link is too large to open: ${TOO_LONG}.`);
  if (fragment.length > LONGEST_LINK) throw tooLarge;
  const fields = new URLSearchParams(fragment);
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  const write = (chunk: Uint8Array) => {
    if ((size += chunk.length) > LARGEST_TEXT) throw tooLarge;
    text += decoder.decode(chunk, { stream: true });
  };
  try {
    const packed = withoutPunctuation(fields.get("eq") ?? "");
    await inSlices(fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/")))
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeTo(new WritableStream({ write }));
    const name = fields.get("name") ?? "shared";
    const bare = withoutPunctuation(name);
    return { name: fileName(bare.endsWith(".eq") ? bare : name), text: text + decoder.decode() };
  } catch (error) {
    if (error === tooLarge) throw error;
    throw new Refusal(
      "This link is damaged, or was cut short. Ask its sender for the whole of it.",
    );
  }
}

/** A link that is copied from a sentence may bring the sentence's full stop or bracket along. */
export function withoutPunctuation(field: string): string {
  return field.replace(/[^\p{L}\p{N}_+/-]{1,10}$/u, "");
}

/** A byte can inflate to a thousand, and each slice is inflated whole. */
function inSlices(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  return new ReadableStream({
    start(stream) {
      for (let at = 0; at < bytes.length; at += 1000) stream.enqueue(bytes.subarray(at, at + 1000));
      stream.close();
    },
  });
}

/** Safe to show, and to save under on any system. */
export function fileName(wanted: string): string {
  const stem = wanted
    .trim()
    .replace(/\.eq$/i, "")
    .replace(/(?:^\.+|[^\p{L}\p{M}\p{N} ()_.,+-])+/gu, "-");
  return `${Array.from(stem).slice(0, 60).join("").trim() || "untitled"}.eq`;
}
