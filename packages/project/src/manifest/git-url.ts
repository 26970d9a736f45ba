import { isAbsolute } from "node:path";

/** Git's other transports, such as `ext::`, start a program that the URL names. */
export const PROTOCOLS: readonly string[] = ["https", "ssh", "http", "git", "file"];

const WITH_SCHEME = /^([a-z][a-z0-9+.-]*):\/\/([^/]*)/i;
/** `git@example.com:team/money.git` */
const SCP_LIKE = /^([^/:]+):(.*)$/;

/** Why this cannot be given to git as a repository's address, if it cannot. */
export function urlFault(url: string): string | null {
  if (url === "" || /\p{Cc}/u.test(url)) return "this is not the URL of a repository";
  const [, scheme, authority = SCP_LIKE.exec(url)?.[1] ?? ""] = WITH_SCHEME.exec(url) ?? [];
  if (url.startsWith("-") || /(?:^|@)-/.test(authority)) {
    return "neither a URL nor its host can start with `-`";
  }
  if (scheme === undefined ? /^[^/]*::/.test(url) : !PROTOCOLS.includes(scheme)) {
    return `a repository is a folder, or is reached by ${PROTOCOLS.join(", ")}`;
  }
  if (/:.*@/.test(authority)) {
    return `a password here would be copied to the lockfile; give it to git's credential helper`;
  }
  return null;
}

function isFolderUrl(url: string): boolean {
  return !SCP_LIKE.test(url);
}

export function isRelativeUrl(url: string): boolean {
  return isFolderUrl(url) && !isAbsolute(url);
}

/** Whether it names something on this machine. */
export function isLocalUrl(url: string): boolean {
  return isFolderUrl(url) || url.startsWith("file:");
}

export function isSameRepository(left: string, right: string): boolean {
  const plain = (url: string): string => url.replace(/^file:\/\/|(?:\/?\.git)?\/*$/g, "");
  return plain(left) === plain(right);
}

/** As RFC 3986 has it, which git's short forms do not follow. */
export function asUri(url: string): string {
  if (WITH_SCHEME.test(url)) return url.replace(/[^\x21-\x7e]+/g, encodeURIComponent);
  const [, host, path = url] = SCP_LIKE.exec(url) ?? [];
  const encoded = path.split("/").map(encodeURIComponent).join("/");
  if (host) return `ssh://${host}/${encoded.replace(/^\//, "")}`;
  return isAbsolute(path) ? `file://${encoded}` : encoded;
}
