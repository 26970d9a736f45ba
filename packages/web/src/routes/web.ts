/** The parts of the library's web server that the compiler knows. */
import {
  type ItemId,
  isNamed,
  STANDARD_PACKAGE,
  standardItem,
  type Type,
} from "@nexacore/semantics";

export const WEB_MODULES = `${STANDARD_PACKAGE}:web/`;

export const web = {
  app: standardItem("web/http/app", "App"),
  client: standardItem("web/testing", "Client"),
  path: standardItem("web/http/extract", "Path"),
  query: standardItem("web/http/extract", "Query"),
  body: standardItem("web/http/extract", "Body"),
  form: standardItem("web/http/extract", "Form"),
  extract: standardItem("web/http/extract", "Extract"),
  multipart: standardItem("web/http/multipart", "Multipart"),
  bodyReader: standardItem("web/http/stream", "BodyReader"),
  upgrade: standardItem("web/websocket/upgrade", "Upgrade"),
  response: standardItem("web/http/response", "Response"),
  httpError: standardItem("web/http/error", "HttpError"),
  reply: standardItem("web/http/reply", "Reply"),
} as const;

/** The method of `App.any`. */
export const ANY_METHOD = "*";

export function mentions(type: Type, item: ItemId): boolean {
  return isNamed(type, item) || type.args.some((part) => mentions(part, item));
}

/** The name of `method`, if it is one of `owner`'s. */
export function methodOf(owner: ItemId, method: ItemId): string | null {
  return method.key === `${owner.key}.${method.name}` ? method.name : null;
}
