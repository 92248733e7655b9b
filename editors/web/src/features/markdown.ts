/** The server's texts as elements. No HTML is parsed, and nothing becomes a link or an image. */

import { Lexer, type MarkedToken, type Token } from "marked";
import { element } from "../../../shared/panel/elements";
import { coloured } from "../typing/grammar";

export function fromMarkdown(markdown: string): (Node | string)[] {
  return Lexer.lex(markdown, { gfm: false }).map(render);
}

/** In a diagnostic or the title of a fix, backticks quote code and nothing else is markup. */
export function fromMessage(message: string): (Node | string)[] {
  return message
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
}

function render(given: Token): Node | string {
  const token = given as MarkedToken;
  switch (token.type) {
    case "paragraph":
      return element("p", {}, ...token.tokens.map(render));
    case "strong":
      return element("strong", {}, ...token.tokens.map(render));
    case "code":
      return element("pre", {}, ...(token.lang === "eq" ? colour(token.text) : [token.text]));
    case "codespan":
      return element("code", {}, token.text);
    case "escape":
      return token.text;
    case "br":
    case "hr":
      return element(token.type);
    default:
      return token.raw;
  }
}

function colour(code: string): (Node | string)[] {
  return Array.from(coloured(code), ([piece, classes]) =>
    classes ? element("span", { class: classes }, piece) : piece,
  );
}
