/** Ten random letters and digits. Not for secrets. */
export function randomName(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, "0");
}
