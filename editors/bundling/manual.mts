/** The manual, docs/, as pages that need no network. The extension and the playground carry them. */

import { Marked } from "marked";
import * as fs from "node:fs";
import * as path from "node:path";

const DOCS = path.join(import.meta.dirname, "../../docs");
const PAGE = /^([\w-]+)\.md(#.*)?$/;

/**
 * Fills a folder with NAME.html for each page, and their style and pictures. Given the playground's
 * address, each page leads back there.
 */
export function writeManual(folder: string, playground?: string): void {
  fs.cpSync(path.join(DOCS, "images"), path.join(folder, "images"), { recursive: true });
  fs.copyFileSync(path.join(import.meta.dirname, "manual.css"), path.join(folder, "manual.css"));
  const back = playground ? `<a class="back" href="${playground}">← Back to the editor</a>\n` : "";
  const icon = playground ? `\n<link rel="icon" href="${playground}icon.svg">` : "";
  const pages = pageNames().map((name) => {
    const markdown = fs.readFileSync(path.join(DOCS, name), "utf8");
    const title = escaped(/^# (.*)/.exec(markdown)?.[1] ?? name);
    return { file: name.replace(PAGE, "$1.html"), title, markdown };
  });
  for (const page of pages) {
    const contents = pages.map(
      ({ file, title }) =>
        `<a href="${file}"${file === page.file ? ' aria-current="page"' : ""}>${title}</a>`,
    );
    const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="manual.css">${icon}
<title>${page.title} · cclsp</title>
</head>
<body>
<nav aria-label="Manual">${back}${contents.join("\n")}</nav>
<main>${render(page.markdown)}</main>
</body>
</html>
`;
    fs.writeFileSync(path.join(folder, page.file), html);
  }
}

/** The pages, in the order of the README's table of them. Any that it leaves out come last. */
function pageNames(): string[] {
  const readme = fs.readFileSync(path.join(DOCS, "../README.md"), "utf8");
  const table = readme.slice(readme.indexOf("\n## Manual"));
  const listed = Array.from(table.matchAll(/\(docs\/([\w-]+\.md)\)/g), ([, name = ""]) => name);
  return [...new Set([...listed, ...fs.readdirSync(DOCS).filter((name) => PAGE.test(name))])];
}

/** Headings get the ids that GitHub gives them. A link into the source code becomes its words. */
export function render(markdown: string): string {
  const uses = new Map<string, number>();
  const marked = new Marked().use({
    renderer: {
      heading({ tokens, text, depth }) {
        const slug = text
          .toLowerCase()
          .replace(/[^\p{L}\p{N}_ -]/gu, "")
          .replaceAll(" ", "-");
        const earlier = uses.get(slug) ?? 0;
        uses.set(slug, earlier + 1);
        const id = earlier ? `${slug}-${earlier}` : slug;
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        if (!PAGE.test(href) && !/^(#|https:)/.test(href)) return words;
        return `<a href="${escaped(href.replace(PAGE, "$1.html$2"))}">${words}</a>`;
      },
      code({ text, lang }) {
        if (lang !== "eq") return false;
        const coloured = escaped(text).replace(
          /(#.*)|(?<=^ *)(?:assume|goal|expect (?:un)?sat|let|problem|procedure)\b/gm,
          (found, comment) => `<span class="${comment ? "comment" : "keyword"}">${found}</span>`,
        );
        return `<pre><code>${coloured}</code></pre>\n`;
      },
    },
  });
  return marked.parse(markdown, { async: false });
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}
