// The server counts characters in errors and bytes in trees. Everything here counts UTF-16 units.

/** `position` counts characters from 1. */
export function offsetOfPosition(text: string, position: number): number {
  return [...text].slice(0, position - 1).join("").length;
}

export function offsetOfByte(text: string, byte: number): number {
  return new TextDecoder().decode(new TextEncoder().encode(text).subarray(0, byte)).length;
}
