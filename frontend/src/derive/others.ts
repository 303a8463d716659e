import { isObject, type Values } from "../catalogue/values.ts";
import { heldForms, isVoid, valuesOf } from "../store/forms.ts";

export interface Other {
  form: string;
  values: Values;
}

/** The incident's forms of these numbers, latest change first, drafts included. */
export async function otherForms(incidentId: string, numbers: string[]): Promise<Other[]> {
  const held = (await heldForms(incidentId)).filter(({ form }) => numbers.includes(form));
  return held
    .map((each) => ({ form: each.form, values: valuesOf(each) }))
    .filter(({ values }) => !isVoid(values));
}

const startOf = (period: unknown) => (isObject(period) ? period.from : undefined);

export const isSamePeriod = (one: unknown, other: unknown): boolean =>
  startOf(one) === startOf(other);

/** The one of that period if there is one, and otherwise the latest. */
export function nearest(others: Other[], number: string, period: unknown): Values | undefined {
  const candidates = others.filter(({ form }) => form === number).map(({ values }) => values);
  return candidates.find((values) => isSamePeriod(values.period, period)) ?? candidates[0];
}
