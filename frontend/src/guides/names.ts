/** The pages of docs/ that the app shows. */
export type GuideName = "responder" | "radio-operator" | "app";

export const isGuide = (name = ""): name is GuideName =>
  ["responder", "radio-operator", "app"].includes(name);
