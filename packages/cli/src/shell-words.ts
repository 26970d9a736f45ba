/** Text as one word for sh, bash or zsh. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** In fish, a backslash escapes even between single quotes. */
export function fishWord(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
