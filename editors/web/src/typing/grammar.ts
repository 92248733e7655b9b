/**
 * Runs grammar/eq.tmLanguage.json. Its rules are single patterns that JavaScript can read, so this
 * spares the page TextMate's engine. A test holds the two to the same results.
 */

import grammar from "../../../../grammar/eq.tmLanguage.json";

interface Rule {
  include?: string;
  patterns?: Rule[];
  match?: string;
  name?: string;
  captures?: Record<string, { name: string } | undefined>;
}

export interface Token {
  from: number;
  to: number;
  scope: string;
}

function flatten(rule: Rule): Rule[] {
  const included =
    rule.include && (grammar.repository as Record<string, Rule>)[rule.include.slice(1)];
  return included ? flatten(included) : (rule.patterns?.flatMap(flatten) ?? [rule]);
}

const RULES = flatten(grammar).map((rule) => ({
  pattern: new RegExp(rule.match ?? "", "dsuy"),
  scopes: Object.entries<Rule | undefined>(rule.captures ?? { 0: rule }),
}));

/** At each place, the first rule that matches there wins. */
export function tokensOf(line: string): Token[] {
  const tokens: Token[] = [];
  for (let place = 0; place < line.length;) {
    let next = place + String.fromCodePoint(line.codePointAt(place) ?? 0).length;
    for (const { pattern, scopes } of RULES) {
      pattern.lastIndex = place;
      const groups = pattern.exec(line)?.indices;
      if (!groups) continue;
      for (const [group, capture] of scopes) {
        const [from, to] = groups[Number(group)] ?? [];
        if (from !== undefined && to && capture?.name)
          tokens.push({ from, to, scope: capture.name });
      }
      next = pattern.lastIndex;
      break;
    }
    place = next;
  }
  return tokens;
}

/** For the style sheet: `eq-keyword eq-keyword-control`, say. */
export function classesOf(scope: string): string {
  const [kind = "", sort = ""] = scope.replace(".name.", ".").split(".");
  return `eq-${kind} eq-${kind}-${sort}`;
}

/** A text in pieces, each with its classes or none. */
export function* coloured(text: string): Generator<[piece: string, classes?: string]> {
  for (const line of text.split(/(?=\n)|(?<=\n)/)) {
    let place = 0;
    for (const { from, to, scope } of tokensOf(line)) {
      yield [line.slice(place, from)];
      yield [line.slice(from, (place = to)), classesOf(scope)];
    }
    yield [line.slice(place)];
  }
}
