declare module "virtual:help" {
  /** By form, the help of each block in order. See help-apart.ts. */
  const texts: Record<string, (string | null)[]>;
  export default texts;
}
