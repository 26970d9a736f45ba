const CACHE_SIZE = 4096;
const LONGEST_COPY = 256;

/** Direct-mapped, so it never grows, however long an editor's server runs. */
const recentNames = new Array<string>(CACHE_SIZE).fill("");

/**
 * The text in `[start, end)`, as the same string object as last time where possible. That spares the
 * collector a string per name, and later maps the work of hashing it again.
 */
export function internName(text: string, start: number, end: number): string {
  let hash = 0;
  for (let offset = start; offset < end; offset++)
    hash = (hash * 31 + text.charCodeAt(offset)) & 0xffffff;
  const slot = hash & (CACHE_SIZE - 1);
  const known = recentNames[slot] ?? "";
  if (known.length === end - start) {
    let index = 0;
    while (index < known.length && known.charCodeAt(index) === text.charCodeAt(start + index))
      index++;
    if (index === known.length) return known;
  }
  const name = copyOf(text, start, end);
  recentNames[slot] = name;
  return name;
}

/**
 * In V8 a slice keeps the whole file's text alive. If the file has a character beyond Latin-1, the
 * slice also takes two bytes a character, and so does all the generated C that contains the name.
 */
function copyOf(text: string, start: number, end: number): string {
  if (end - start > LONGEST_COPY) return text.slice(start, end);
  const units: number[] = [];
  for (let offset = start; offset < end; offset++) units.push(text.charCodeAt(offset));
  return String.fromCharCode(...units);
}
