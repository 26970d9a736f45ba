/** How well a name answers what was typed, whatever the case: 0 for not at all, 4 for exactly. */
export function matchQuality(typed: string, name: string): number {
  const [wanted, offered] = [typed.toLowerCase(), name.toLowerCase()];
  if (offered === wanted) return 4;
  if (offered.startsWith(wanted)) return 3;
  if (offered.includes(wanted)) return 2;
  let next = 0;
  for (const character of wanted) {
    next = offered.indexOf(character, next) + 1;
    if (next === 0) return 0;
  }
  return 1;
}
