import { dotenv } from "./dotenv.ts";
import { http } from "./http.ts";
import { json } from "./json.ts";
import { multipart } from "./multipart.ts";
import { source } from "./source.ts";
import type { Target } from "./target.ts";
import { websocket } from "./websocket.ts";

export const TARGETS: Readonly<Record<string, Target>> = {
  source,
  http,
  json,
  multipart,
  websocket,
  dotenv,
};
