// HTTP requests as text, for tests that speak to a socket or to the parser.

export function request(line: string, headers: string[] = [], body = ""): string {
  return [`${line} HTTP/1.1`, "Host: test", ...headers, "", body].join("\r\n");
}

export function post(path: string, body: string, headers: string[] = []): string {
  return request(`POST ${path}`, [...headers, `Content-Length: ${body.length}`], body);
}
