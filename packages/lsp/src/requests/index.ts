import type { ServerCapabilities } from "vscode-languageserver/node";
import { registerChanges } from "./changes.ts";
import { registerCompletion } from "./completion.ts";
import { registerExplanations } from "./explanations.ts";
import { registerNavigation } from "./navigation.ts";
import type { Router } from "./router.ts";
import { registerSemanticTokens } from "./semantic-tokens.ts";
import { registerSymbols } from "./symbols.ts";

/** Each file answers some requests, and gives the capabilities that announce them. */
export function registerRequests(router: Router): ServerCapabilities {
  return {
    ...registerNavigation(router),
    ...registerExplanations(router),
    ...registerCompletion(router),
    ...registerChanges(router),
    ...registerSymbols(router),
    ...registerSemanticTokens(router),
  };
}
